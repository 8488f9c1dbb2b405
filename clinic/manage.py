"""`kstride manage`: Django's own commands, with Kstride's settings."""

import os

import click

SETTINGS_MODULE = "clinic.settings"


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", SETTINGS_MODULE)


@click.command(context_settings={"ignore_unknown_options": True}, add_help_option=False)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run a Django management command, such as `migrate`."""
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    use_settings()
    try:
        settings.SECRET_KEY  # noqa: B018 - loads the settings, to name a missing one in a line
    except ImproperlyConfigured as error:
        raise click.ClickException(str(error)) from None
    execute_from_command_line(["kstride manage", *arguments])
