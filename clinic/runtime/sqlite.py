"""Sharing one SQLite file among many threads and processes, so that none starves or freezes."""

import fcntl
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import OperationalError, connection as default_connection
from django.db.backends.base.base import BaseDatabaseWrapper

TAKES_WRITE_LOCK = re.compile(r"\s*(BEGIN IMMEDIATE|INSERT|UPDATE|DELETE)", re.IGNORECASE)
TURN_POLL_S = 0.003


def prepare_connection(connection: BaseDatabaseWrapper, **_kwargs: Any) -> None:
    is_a_file = connection.vendor == "sqlite" and not connection.is_in_memory_db()  # type: ignore[attr-defined]
    if is_a_file and _in_turn not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _in_turn)
        # A half-read `iterator()` would keep an old snapshot, and fail the connection's next write.
        connection.features.can_use_chunked_reads = False


def empty_write_ahead_log() -> None:
    """Remove the earlier copies of rows that the log holds, unless a reader still needs them.

    It never waits, since a checkpoint that waits for a reader stops every writer meanwhile.
    """
    if default_connection.vendor != "sqlite" or default_connection.in_atomic_block:
        return
    with default_connection.cursor() as cursor:
        (wait_ms,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")  # the copying, which blocks no one
        cursor.execute("PRAGMA busy_timeout=0")
        try:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            cursor.execute(f"PRAGMA busy_timeout={wait_ms}")


def _in_turn(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: Any) -> Any:
    """Lets one writer at a time wait for SQLite's lock.

    SQLite keeps no queue. A writer that has waited tries only ten times a second, so under load
    it loses to each newcomer, and to whoever has just let go, until it times out.
    """
    database = context["connection"]
    if database.connection.in_transaction or not TAKES_WRITE_LOCK.match(sql):
        return execute(sql, params, many, context)
    options = database.settings_dict
    with _turn(f"{options['NAME']}-queue", options["OPTIONS"]["timeout"]):
        return execute(sql, params, many, context)


@contextmanager
def _turn(path: str, timeout_s: float) -> Iterator[None]:
    deadline_s = time.monotonic() + timeout_s
    descriptor = os.open(path, os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        while not _try_lock(descriptor):  # a blocking flock has no timeout
            if time.monotonic() > deadline_s:
                raise OperationalError("database is locked")
            time.sleep(TURN_POLL_S)
        yield
    finally:
        os.close(descriptor)


def _try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
