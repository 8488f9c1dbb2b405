"""The `kstride` command."""

import atexit
import gc
import importlib
import sys
from types import ModuleType
from typing import Any

import click

from analytics import __version__
from analytics.cli import UNUSABLE_INPUT_STATUS, explain
from analytics.core import UnusableInputError
from clinic.runtime.threads import use_one_blas_thread

# Each command's module, and its line in `kstride --help`. Only the one that runs is imported.
COMMANDS = {
    "analyse": ("analytics.cli.analyse", "Analyse one patient's files as a monitoring period."),
    "backup": ("clinic.operations.backup.commands", "Copy the database and files into a zip."),
    "check": ("analytics.cli.check", "Check a sensor by a minute's walk."),
    "compare": ("analytics.cli.compare", "Repeat the published comparisons on labelled data."),
    "demo": ("clinic.demo.command", "Serve a clinic with simulated patients."),
    "doctor": ("clinic.operations.doctor.command", "Try each part, and say what to change."),
    "evaluate": ("analytics.cli.evaluate", "Score methods on people left out of training."),
    "inspect": ("analytics.cli.inspect", "Show each recording's format, clock, rate and faults."),
    "manage": ("clinic.manage", "Run a Django management command, such as `migrate`."),
    "personalise": ("analytics.cli.personalise", "Fit the models to one patient's walking."),
    "report": ("clinic.reports.command", "Make the PDF report from the results of `analyse`."),
    "restore": ("clinic.operations.backup.commands", "Load a backup into an empty installation."),
    "serve": ("clinic.operations.embedded.command", "Run the site and workers on this machine."),
    "simulate": ("analytics.cli.simulate", "Write a simulated patient's sensor files."),
    "train": ("analytics.cli.train", "Train the terrain and walking-aid models."),
}
# Imports make many lasting objects, which by default are searched for cycles again and again.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        use_one_blas_thread()
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # nor need they be searched on the way out
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, COMMANDS[name][1]) for name in self.list_commands(ctx)])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, _ = COMMANDS[cmd_name]
        return getattr(sys.modules.get(module) or _import_for_good(module), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except UnusableInputError as error:
            click.echo(f"Error: {explain(error)}", err=True)
            ctx.exit(UNUSABLE_INPUT_STATUS)


def _import_for_good(module: str) -> ModuleType:
    """Import a module, and spare the garbage collector from ever searching what that made."""
    gc.disable()
    try:
        return importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()


@click.group(cls=Commands)
@click.version_option(__version__)
def main() -> None:
    """Evidence for a K level, from one motion sensor on the prosthetic shank."""
