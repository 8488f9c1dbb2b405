"""Rows as JSON lines, through the models as the migrations describe them.

So a backup moves between SQLite and Postgres, and a later release can restore it: that loads
the rows in their old shape, and then migrates.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import IO

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

from clinic.models.clinics import Clinic

Migration = tuple[str, str]
BATCH_ROWS = 1000
# Sign-ins end at a restore; Django makes the other two afresh.
LEFT_OUT = {"sessions.session", "contenttypes.contenttype", "auth.permission"}


def holds_a_clinic() -> bool:
    has_table = Clinic._meta.db_table in connection.introspection.table_names()
    return has_table and Clinic.objects.exists()


def last_migrations() -> list[Migration]:
    loader = MigrationLoader(connection)
    applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
    return list({app: (app, name) for app, name in applied}.values())


def models_at(migrations: Sequence[Migration]) -> list[type[models.Model]]:
    state = MigrationLoader(connection).project_state(list(migrations))
    every = state.apps.get_models(include_auto_created=True)
    return [m for m in every if not m._meta.proxy and m._meta.label_lower not in LEFT_OUT]


def write_rows(model: type[models.Model], target: IO[bytes]) -> int:
    """A batch at a time, by key, since no cursor is held open between queries."""
    count, key = 0, model._meta.pk.attname
    every = rest = model._base_manager.order_by("pk").values()
    while batch := list(rest[:BATCH_ROWS]):
        target.write(b"".join(json.dumps(row, default=str).encode() + b"\n" for row in batch))
        count += len(batch)
        rest = every.filter(pk__gt=batch[-1][key])
    return count


def load_rows(model: type[models.Model], lines: Iterable[bytes]) -> None:
    for field in model._meta.fields:
        if isinstance(field, models.DateField):
            # These classes are private copies, and the rows must keep their own times.
            field.auto_now = field.auto_now_add = False
    rows = _parsed(model, lines)
    while batch := list(islice(rows, BATCH_ROWS)):
        model._base_manager.bulk_create(batch)


def _parsed(model: type[models.Model], lines: Iterable[bytes]) -> Iterator[models.Model]:
    for row in map(json.loads, lines):
        yield model(**{f.attname: f.to_python(row[f.attname]) for f in model._meta.fields})
