"""The audit trail as a CSV file, which may have millions of rows."""

import json
from collections.abc import Iterator
from datetime import tzinfo
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from clinic.common.csv_download import escaped, escaped_column, quoted_lines
from clinic.models.audit import AuditEvent
from clinic.models.users import User

COLUMNS = (
    *("time", "username", "name", "action", "record_number"),
    *("target", "detail", "channel", "route", "address", "meaning"),
)
EVENTS_A_QUERY = 2000


def audit_lines(events: QuerySet[AuditEvent], zone: tzinfo) -> Iterator[str]:
    """Events from `with_meaning`, the latest first.

    Each query is short and begins at an id, so no cursor or read stays open between them:
    PgBouncer would lose the one, and on SQLite an erasure would wait for the other.
    """
    rows = events.order_by("-id").values_list(
        *("id", "at", "user__username", "action", "patient__reference", "target"),
        Cast("detail", TextField()),  # so that each different one is parsed only once
        *("channel", "route", "address", "meaning"),
    )
    page = list(rows[:EVENTS_A_QUERY])
    while page:
        yield _lines(page, zone)
        page = list(rows.filter(id__lt=page[-1][0])[:EVENTS_A_QUERY])


def _lines(rows: list[Any], zone: tzinfo) -> str:
    _, times, usernames, actions, references, targets, details, *rest = zip(*rows, strict=True)
    users = User.objects.filter(username__in=set(usernames))
    names = {None: ""} | {user.username: escaped(user.get_full_name()) for user in users}
    detail_cells = {text: _detail_cell(json.loads(text)) for text in set(details)}
    columns = [
        [time.astimezone(zone).isoformat("T", "seconds") for time in times],
        escaped_column(usernames),
        map(names.__getitem__, usernames),
        *map(escaped_column, (actions, references, targets)),
        map(detail_cells.__getitem__, details),
        *map(escaped_column, rest),
    ]
    return quoted_lines(zip(*columns, strict=True))


def _detail_cell(detail: object) -> str:
    return escaped(json.dumps(detail, ensure_ascii=False)) if detail else ""
