"""Sends the Celery message that wakes a worker.

The work itself is a row in the database, so a lost message only delays it.
"""

import logging
import time
from enum import StrEnum

from django.conf import settings
from django.db import transaction
from kombu import Connection
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from clinic.celery import app

logger = logging.getLogger(__name__)

MESSAGE_LIFETIME_S = 60  # by when the scheduler has sent another


class Task(StrEnum):
    RUN_JOBS = "clinic.tasks.run_jobs"
    SEND_LETTERS = "clinic.tasks.send_letters"
    SEND_WEBHOOKS = "clinic.tasks.send_webhooks"


class HungBroker:
    """After one wait in vain, this process sends nothing for a while. The scheduler repeats it."""

    left_alone_until_s = 0.0


def broker_connection() -> Connection:
    """A pooled connection would keep trying for six seconds, while the user waits."""
    timeouts = dict.fromkeys(("socket_timeout", "socket_connect_timeout"), settings.BROKER_WAIT_S)
    return app.connection_for_write(transport_options={"max_retries": 0, **timeouts})


def wake(task: Task) -> None:
    started_s = time.monotonic()
    if started_s < HungBroker.left_alone_until_s:
        return
    try:
        with broker_connection() as broker:
            app.send_task(task.value, connection=broker, expires=MESSAGE_LIFETIME_S)
    except (BrokerError, RedisError):
        logger.warning("The broker cannot be reached; the work waits in the database.")
        if time.monotonic() - started_s >= settings.BROKER_WAIT_S:
            HungBroker.left_alone_until_s = time.monotonic() + settings.RECOVERY_INTERVAL_S


def wake_on_commit(task: Task) -> None:
    transaction.on_commit(lambda: wake(task), robust=True)
