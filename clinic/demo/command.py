"""`kstride demo`."""

import json
from pathlib import Path

import click

from clinic.demo.state import State
from clinic.operations.embedded.command import data_option, port_option
from clinic.operations.embedded.programs import one_off_program
from clinic.operations.embedded.service import HOST, is_listening, running_service
from clinic.runtime.data_folder import write_private


@click.command()
@data_option
@port_option
@click.option(
    "--days",
    type=click.IntRange(1, 60),
    default=14,
    show_default=True,
    help="How long the first simulated patient wore the sensor.",
)
def demo(folder: Path, port: int, days: int) -> None:
    """Serve a clinic with simulated patients, analysed by a real worker."""
    with running_service(folder, port) as supervisor:
        ready_path = folder / "demo.json"
        ready_path.unlink(missing_ok=True)
        if not State.load(folder).finished:
            click.echo(f"Simulating and analysing {days} days; this takes about a minute.")
        supervisor.start(one_off_program("demo", "clinic.demo", str(days)))
        if not supervisor.wait_until(
            lambda: State.load(folder).finished > 0 and is_listening(port)
        ):
            return
        url, state = f"http://{HOST}:{port}", State.load(folder)
        details = {"url": url} | state.model_dump(include={"format_version", "accounts"})
        write_private(ready_path, json.dumps(details, indent=1) + "\n")
        click.echo(f"\nKstride is at {url}\n\n  {'Sign in as':<16}Password")
        for account in state.accounts.values():
            click.echo(f"  {account.username:<16}{account.password}")
        click.echo(f"\nBegin with the signed report of DEMO-01: {url}/periods/{state.periods[0]}/")
        click.echo("DEMO-02's knee trial, and three more simulated patients, follow shortly.")
        click.echo(f"\nAPI tokens are in {ready_path}. Ctrl-C stops everything.")
        supervisor.wait_until(lambda: False)
