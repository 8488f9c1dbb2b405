"""A worker's claim on a job: taken by a conditional UPDATE, and kept alive by a heartbeat."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Case, QuerySet, When
from django.utils import timezone, translation

from clinic.analysis.job_heartbeat import ClaimLostError
from clinic.analysis.job_queue import cancel_jobs, show_unfinished
from clinic.common.locks import lock_patient
from clinic.consent_rule import has_consent
from clinic.models.consent import Purpose
from clinic.models.jobs import Job
from clinic.models.patients import Patient


def jobs_in(status: Job.Status) -> QuerySet[Job]:
    """Each with its subject, whose rows may be gone by the time that they are needed."""
    subjects = ("period__patient__clinic", "file__period__patient", "walk__patient__clinic")
    return Job.objects.filter(status=status).select_related(
        *subjects, "sensor_check__patient__clinic"
    )


def in_clinics_language(job: Job) -> translation.override:
    """What a job says is stored, for the clinic's people to read."""
    return translation.override(job.subject.patient.clinic.language)


def claim_next_job() -> Job | None:
    """The oldest, except that a sensor check goes first: its patient is waiting to leave."""
    checks_first = Case(When(kind=Job.Kind.CHECK, then=0), default=1)
    queued = Job.objects.filter(status=Job.Status.QUEUED).order_by(checks_first, "created_at")
    while job_id := queued.values_list("id", flat=True).first():
        for job in jobs_in(Job.Status.QUEUED).filter(id=job_id).order_by():  # unless it was taken
            with in_clinics_language(job):
                if _claim(job):
                    return job
    return None


@contextmanager
def holding_claim(job: Job) -> Iterator[None]:
    """A transaction in which the claim and the patient's consent are sure to hold."""
    with transaction.atomic():
        if _lock_if_allowed(job) and _claimed(job).exists():
            yield
            return
    raise ClaimLostError


def keep_claim(job: Job, progress: float) -> bool:
    """One heartbeat. False means that the job is no longer this worker's to run."""
    if not has_consent(job.subject.patient, Purpose.ANALYSIS):
        return False
    return bool(_claimed(job).update(progress=progress, heartbeat_at=timezone.now()))


@transaction.atomic
def _claim(job: Job) -> bool:
    if not _lock_if_allowed(job):
        return False
    now = timezone.now()
    waiting = Job.objects.filter(id=job.id, status=Job.Status.QUEUED, attempts=job.attempts)
    job.status, job.attempts = Job.Status.RUNNING, job.attempts + 1
    if not waiting.update(
        status=job.status, attempts=job.attempts, progress=0, heartbeat_at=now, updated_at=now
    ):
        return False
    show_unfinished(job)
    return True


def _claimed(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(id=job.id, status=Job.Status.RUNNING, attempts=job.attempts)


def _lock_if_allowed(job: Job) -> bool:
    try:
        patient = lock_patient(job.subject.patient_id)
    except Patient.DoesNotExist:
        return False
    if not has_consent(patient, Purpose.ANALYSIS):
        cancel_jobs(patient)  # an expiry writes nothing, so it is noticed here
        return False
    return True
