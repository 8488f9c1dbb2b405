"""What Kstride's own management commands share."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError

from clinic.operations.checks import needs_migrating


class MigratedCommand(BaseCommand):
    """Says that the database needs migrating, where a query would fail on a missing table."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        if needs_migrating():
            raise CommandError("The database is not ready. Run `kstride manage migrate` first.")
        return super().execute(*args, **options)
