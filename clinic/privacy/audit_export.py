"""The audit trail as a CSV file, which may have millions of rows."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo
from typing import Any
from uuid import UUID

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from clinic.common.csv_download import escaped, escaped_column, quoted_lines
from clinic.models.audit import AuditEvent
from clinic.models.users import User

COLUMNS = (
    *("time", "username", "name", "action", "record_number"),
    *("target", "detail", "channel", "route", "address", "meaning"),
)
EVENTS_A_QUERY = 5000
HOUR_ENDS, SECOND_ENDS = len("2000-01-01 00"), len("2000-01-01 00:00:00")


def audit_lines(events: QuerySet[AuditEvent], zone: tzinfo) -> Iterator[str]:
    """Events from `with_meaning`, the latest first.

    Each query is short and begins at an id, so no cursor or read stays open between them:
    PgBouncer would lose the one, and on SQLite an erasure would wait for the other.
    """
    at, user_id, detail = (Cast(name, TextField()) for name in ("at", "user_id", "detail"))
    rows = events.order_by("-id").values_list(
        *("id", at, user_id, "action", "patient__reference", "target", detail),
        *("channel", "route", "address", "meaning"),
    )
    page = list(rows[:EVENTS_A_QUERY])
    while page:
        yield _lines(page, zone)
        if len(page) < EVENTS_A_QUERY:
            return
        page = list(rows.filter(id__lt=page[-1][0])[:EVENTS_A_QUERY])


def _lines(rows: list[Any], zone: tzinfo) -> str:
    """Every value comes as text, so that one that repeats is parsed only once."""
    _, times, user_ids, actions, references, targets, details, *rest = zip(*rows, strict=True)
    ids = set(user_ids) - {None}
    users = User.objects.in_bulk(ids)
    usernames = {None: ""} | {id: escaped(users[UUID(id)].username) for id in ids}
    names = {None: ""} | {id: escaped(users[UUID(id)].get_full_name()) for id in ids}
    detail_cells = {text: _detail_cell(json.loads(text)) for text in set(details)}
    columns = [
        _local_times(times, zone),
        map(usernames.__getitem__, user_ids),
        map(names.__getitem__, user_ids),
        *map(escaped_column, (actions, references, targets)),
        map(detail_cells.__getitem__, details),
        *map(escaped_column, rest),
    ]
    return quoted_lines(zip(*columns, strict=True))


def _local_times(texts: Sequence[str], zone: tzinfo) -> list[str]:
    """ISO 8601, to the second. Where the offset is in whole hours, it is found once an hour."""
    around: dict[str, tuple[str, str]] = {}  # by UTC hour: what surrounds the minutes and seconds
    for hour in {text[:HOUR_ENDS] for text in texts}:
        first, last = (_local_time(hour + rest, zone) for rest in (":00:00", ":59:59"))
        if first.replace(":00:00", ":59:59", 1) == last:
            around[hour] = first[:HOUR_ENDS], first[SECOND_ENDS:]
    return [
        text[HOUR_ENDS:SECOND_ENDS].join(ends)
        if (ends := around.get(text[:HOUR_ENDS]))
        else _local_time(text, zone)
        for text in texts
    ]


def _local_time(text: str, zone: tzinfo) -> str:
    """Django has both databases write a time in UTC."""
    return datetime.fromisoformat(text[:SECOND_ENDS] + "Z").astimezone(zone).isoformat()


def _detail_cell(detail: object) -> str:
    return escaped(json.dumps(detail, ensure_ascii=False)) if detail else ""
