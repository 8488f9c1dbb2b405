"""`kstride doctor`."""

import os
from pathlib import Path

import click

from clinic.manage import django_running
from clinic.operations.embedded.command import data_option

COLOURS = {"ok": "green", "warning": "yellow", "failed": "red"}


@click.command()
@data_option
def doctor(folder: Path) -> None:
    """Try the database, storage, broker, workers, mail, sign-on and key, and say what to change.

    Run it as the service's own user, with the service's variables. It sends no e-mail, and ends
    with status 1 if a check fails.
    """
    os.environ["KSTRIDE_DATA"] = str(folder)
    has_failed = False
    with django_running():
        from clinic.operations.doctor.examination import examine

        for name, finding in examine():
            state = click.style(f"{finding.state:<8}", fg=COLOURS[finding.state])
            click.echo(f"{state} {name:<9} {finding.text}")
            has_failed |= not finding.works
    raise click.exceptions.Exit(int(has_failed))
