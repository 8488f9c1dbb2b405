from django.core.management.commands import flush
from django.db import connections

from clinic.security.append_only import remove_triggers


class Command(flush.Command):
    """Tests empty the append-only tables too. The flush ends as `migrate` does, with triggers."""

    def handle(self, **options):
        remove_triggers(connections[options["database"]])
        super().handle(**options)
