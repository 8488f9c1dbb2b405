"""A worker's claim on a job: taken by a conditional UPDATE, and kept alive by a heartbeat."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from clinic.models.consent import Purpose
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.services.consent_rule import has_consent
from clinic.services.jobs import cancel_jobs, lock_period, refresh_status

logger = logging.getLogger(__name__)


class ClaimLostError(Exception):
    """The job was cancelled, removed or given to another worker."""


def claim_next_job() -> Job | None:
    queued = Job.objects.filter(status=Job.Status.QUEUED)
    # Fetched in one go, since the rows may be gone by the time that they are needed.
    queued = queued.select_related("period__patient__clinic", "file__period__patient")
    while job := queued.first():
        if _claim(job):
            return job
    return None


@transaction.atomic
def _claim(job: Job) -> bool:
    period = _lock_if_allowed(job)
    now = timezone.now()
    waiting = Job.objects.filter(id=job.id, status=Job.Status.QUEUED, attempts=job.attempts)
    if not period or not waiting.update(
        status=Job.Status.RUNNING,
        attempts=job.attempts + 1,
        progress=0,
        heartbeat_at=now,
        updated_at=now,
    ):
        return False
    job.refresh_from_db(fields=["status", "attempts"])
    refresh_status(period)
    return True


@contextmanager
def holding_claim(job: Job) -> Iterator[Period]:
    """A transaction in which the claim and the patient's consent are sure to hold."""
    with transaction.atomic():
        period = _lock_if_allowed(job)
        if period and _claimed(job).exists():
            yield period
            return
    raise ClaimLostError


def _claimed(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(id=job.id, status=Job.Status.RUNNING, attempts=job.attempts)


def _lock_if_allowed(job: Job) -> Period | None:
    try:
        period = lock_period(job.period)
    except ObjectDoesNotExist:
        return None
    if not has_consent(period.patient, Purpose.ANALYSIS):
        cancel_jobs(period.patient)  # an expiry is no event, so it is noticed here
        return None
    return period


class Heartbeat:
    """Stores a job's progress from a thread, so that a long step never looks like a death."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._progress = 0.0
        self._lost = False
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> Self:
        # Another connection could not see the claim of an open transaction.
        if not connection.in_atomic_block:
            self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()

    def report(self, fraction: float) -> None:
        if self._lost:
            raise ClaimLostError
        self._progress = fraction

    def _run(self) -> None:
        while not self._lost and not self._stopping.wait(settings.JOB_HEARTBEAT_S):
            try:
                self._lost = not self._beat()
            except DatabaseError:
                logger.warning("Job %s missed a heartbeat: no database.", self._job.id)
                connection.close()
        connection.close()

    def _beat(self) -> bool:
        if not has_consent(self._job.period.patient, Purpose.ANALYSIS):
            return False
        return bool(
            _claimed(self._job).update(progress=self._progress, heartbeat_at=timezone.now())
        )
