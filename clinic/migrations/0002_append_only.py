"""What no model declares: the append-only triggers, and the table that counts failed sign-ins."""

from typing import Any

from django.core.management import call_command
from django.db import migrations

from clinic.security.append_only import install_triggers, remove_triggers


def forwards(_apps: Any, editor: Any) -> None:
    install_triggers(editor.connection)
    call_command("createcachetable", database=editor.connection.alias, verbosity=0)


def backwards(_apps: Any, editor: Any) -> None:
    remove_triggers(editor.connection)


class Migration(migrations.Migration):
    dependencies = [("clinic", "0001_initial")]
    operations = [migrations.RunPython(forwards, backwards)]
