"""Writers to one SQLite file, each on a connection of its own."""

import sqlite3
import threading
import time
from contextlib import closing

import pytest
from django.db import OperationalError
from django.db.utils import ConnectionHandler

from clinic.common.outages import outage_behind


@pytest.fixture
def connect(tmp_path, django_db_blocker):
    """Gives the thread that calls it a cursor, which waits for the lock for that long."""

    def cursor(timeout_s):
        options = {"init_command": "PRAGMA journal_mode=WAL", "timeout": timeout_s}
        database = {"ENGINE": "django.db.backends.sqlite3", "NAME": tmp_path / "db"}
        return ConnectionHandler({"default": database | {"OPTIONS": options}})["default"].cursor()

    with django_db_blocker.unblock():
        cursor(1).execute("CREATE TABLE writes (who)")
        yield cursor


def test_a_writer_that_never_pauses_does_not_starve_another(connect):
    started, done = threading.Event(), threading.Event()

    def write_without_pause():
        busy = connect(10)
        while not done.is_set():
            busy.execute("BEGIN IMMEDIATE")
            started.set()
            time.sleep(0.02)
            busy.execute("COMMIT")

    thread = threading.Thread(target=write_without_pause)
    thread.start()
    started.wait()
    try:
        other = connect(2)
        for _ in range(10):
            other.execute("INSERT INTO writes VALUES ('other')")
            started.clear()
            started.wait()
    finally:
        done.set()
        thread.join()
    assert other.execute("SELECT count(*) FROM writes").fetchone() == (10,)


def test_a_lock_that_outlasts_the_wait_is_an_outage_and_no_fault(connect, tmp_path):
    with closing(sqlite3.connect(tmp_path / "db")) as holder:
        holder.execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError, match="locked") as caught:
            connect(0.01).execute("INSERT INTO writes VALUES ('late')")
    assert outage_behind(caught.value).status == 503
