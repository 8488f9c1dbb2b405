from typing import Any

from django.core.management.commands import flush
from django.db import connections

from clinic.security.append_only import triggers_lifted


class Command(flush.Command):
    """Emptying the whole database, as tests do, includes its append-only tables."""

    def handle(self, **options: Any) -> None:
        with triggers_lifted(connections[options["database"]]):
            super().handle(**options)
