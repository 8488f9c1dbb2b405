"""A worker's claim on a job: taken by a conditional UPDATE, and kept alive by a heartbeat."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from clinic.models.consent import Purpose
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.services.consent_rule import has_consent
from clinic.services.heartbeat import ClaimLostError
from clinic.services.jobs import cancel_jobs, lock_period, refresh_status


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


def keep_claim(job: Job, progress: float) -> bool:
    """One heartbeat. False means that the job is no longer this worker's to run."""
    if not has_consent(job.period.patient, Purpose.ANALYSIS):
        return False
    return bool(_claimed(job).update(progress=progress, heartbeat_at=timezone.now()))
