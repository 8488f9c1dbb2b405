"""Starting Django from a command, and `kstride manage`, which runs Django's own commands."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager

import click

from clinic.runtime.threads import use_one_blas_thread

SETTINGS_MODULE = "clinic.settings"


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", SETTINGS_MODULE)
    use_one_blas_thread()


@contextmanager
def django_running() -> Iterator[None]:
    """A missing setting, or a database out of reach, ends the command in a line."""
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import OperationalError, connections

    use_settings()
    try:
        django.setup()
        atexit.register(connections.close_all)  # which leaves all of SQLite's rows in its one file
        yield
    except ImproperlyConfigured as error:
        raise click.ClickException(str(error)) from None
    except OperationalError as error:
        raise click.ClickException(f"The database cannot be used: {error}") from None


@click.command(context_settings={"ignore_unknown_options": True}, add_help_option=False)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run a Django management command, such as `migrate`."""
    from django.core.management import execute_from_command_line

    with django_running():
        execute_from_command_line(["kstride manage", *arguments])
