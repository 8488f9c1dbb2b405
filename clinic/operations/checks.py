"""Checks of the service's parts, which `/health/ready`, the status page and `doctor` share."""

import logging
import os
import tempfile
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from clinic.accounts.authenticator_secrets import count_unreadable
from clinic.accounts.mail_server import last_sending
from clinic.common.outages import DatabaseSpace
from clinic.common.task_messages import broker_connection
from clinic.operations import health
from clinic.runtime.disk import free_bytes, nearest_existing

logger = logging.getLogger(__name__)

LOW_SPACE_BYTES = 5e9  # a fortnight's file is 1.5 GB, and is held twice while it is joined
SQLITE_NEEDS_BYTES = 8e6  # its log grows to 4 MB between checkpoints


class State(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"


@dataclass(frozen=True)
class Finding:
    state: State
    text: str  # for an operator: what was found and, unless all is well, what to change

    @property
    def works(self) -> bool:
        return self.state != State.FAILED


@dataclass(frozen=True)
class Check:
    find: Callable[[], Finding]
    advice: str  # for when it raises

    def run(self) -> Finding:
        try:
            return self.find()
        except Exception as error:  # each client has errors of its own, and any of them means "no"
            cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
            return Finding(State.FAILED, f"{cause}. {self.advice}")


def run_checks(*names: str) -> dict[str, Finding]:
    """Run the named checks, or all, and log those that fail."""
    findings = {name: CHECKS[name].run() for name in names or CHECKS}
    for name, finding in findings.items():
        if not finding.works:
            logger.warning("The check of the %s failed: %s", name, finding.text)
    return findings


def needs_migrating() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _database() -> Finding:
    if connection.vendor == "sqlite":
        return _sqlite(Path(connection.settings_dict["NAME"]))
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        if cursor.fetchone()[0] == "on":
            return Finding(State.FAILED, "Postgres is read-only. Give DATABASE_URL the primary.")
    if DatabaseSpace.was_full_lately():
        return Finding(State.FAILED, "Postgres's disk is full. Make room on it.")
    return Finding(State.OK, "Postgres answers.")


def _sqlite(path: Path) -> Finding:
    if not path.exists():  # connecting would make it
        advice = "Give this command the service's own KSTRIDE_DATA or DATABASE_URL."
        return Finding(State.FAILED, f"There is no {path}. {advice}")
    if not os.access(path, os.W_OK):
        return Finding(State.FAILED, f"{path} cannot be written. Check its owner and its disk.")
    if free_bytes(path.parent) < SQLITE_NEEDS_BYTES:
        return Finding(State.FAILED, f"The disk of {path} is full. Make room on it.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM sqlite_master")
    return Finding(State.OK, f"SQLite answers, at {path}.")


def _storage() -> Finding:
    if not isinstance(default_storage, FileSystemStorage):
        default_storage.delete(default_storage.save(f"health/{uuid.uuid4()}", ContentFile(b"?")))
        return Finding(State.OK, "The bucket takes a file, and lets it be deleted.")
    folder = Path(default_storage.location)
    free = free_bytes(folder)
    space = f"{folder} has {free / 1e9:.1f} GB free."
    if free < settings.DISK_RESERVE_BYTES:
        return Finding(State.FAILED, f"{space} No file is stored until you make room.")
    with tempfile.TemporaryFile(dir=nearest_existing(folder)) as trial:
        trial.write(b"?")
    if free < LOW_SPACE_BYTES:
        return Finding(State.WARNING, f"{space} Make room: a fortnight's upload needs 3 GB.")
    return Finding(State.OK, space)


def _broker() -> Finding:
    with broker_connection() as broker:
        broker.ensure_connection(max_retries=0)
    return Finding(State.OK, "It answers.")


def _workers() -> Finding:
    if silent := [queue for queue in health.QUEUES if not health.is_alive(queue)]:
        return Finding(
            State.FAILED,
            f"No {' or '.join(silent)} worker has been heard for {health.SILENCE.seconds} s. Start "
            "the workers and the scheduler, with the site's own DATABASE_URL and REDIS_URL.",
        )
    return Finding(State.OK, "The scheduler has lately woken an analysis worker and a quick one.")


def _mail() -> Finding:
    """Only the quick worker need reach the mail server, so this goes by what it last found."""
    last = last_sending()
    if last is None:
        return Finding(State.WARNING, "No e-mail has been sent yet.")
    when = f"{last.at:%Y-%m-%d %H:%M} UTC"
    if last.fault:
        return Finding(State.FAILED, f"The last e-mail failed, at {when}. {last.fault}")
    return Finding(State.OK, f"The last e-mail was sent at {when}.")


def _key() -> Finding:
    if count := count_unreadable():
        return Finding(
            State.FAILED,
            f"SECRET_KEY has changed, which shuts out {count} of the people who use an "
            "authenticator. Put the earlier key in SECRET_KEY_FALLBACKS. If it is lost, run "
            "`kstride manage recover_account` for an administrator, who can remove the others'.",
        )
    return Finding(State.OK, "SECRET_KEY opens every authenticator.")


NEEDS_DATABASE = "Mend the database first."
CHECKS = {
    "database": Check(_database, "Check DATABASE_URL, and that the database is running."),
    "storage": Check(_storage, "Check the owner of KSTRIDE_DATA, or S3_BUCKET and its keys."),
    "broker": Check(_broker, "Start `kstride serve`, or check REDIS_URL and restart Redis."),
    "workers": Check(_workers, NEEDS_DATABASE),
    "mail": Check(_mail, NEEDS_DATABASE),
    "key": Check(_key, NEEDS_DATABASE),
}
