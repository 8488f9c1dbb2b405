"""Queueing and cancelling jobs, and the status that follows from them.

Each file is read by a job of its own; when the last has ended, one more combines them.
A calibration walk has a job for each step of its fit, and a sensor check has one.
"""

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet, Sum
from django.utils import timezone

from analytics.core import gettext as _
from clinic.analysis.file_states import needs_attention, obstacle_to_signing
from clinic.analysis.result_inputs import analysis_inputs
from clinic.common.locks import lock_patient
from clinic.common.task_messages import Task, wake_on_commit
from clinic.models.calibrations import CalibrationWalk
from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.models.patients import Patient
from clinic.models.periods import Period
from clinic.models.results import Result
from clinic.models.sensor_checks import SensorCheck
from clinic.models.worded import stored_messages

READING_SHARE = 0.85  # of an analysis, roughly


def queue_reading(file: SensorFile) -> None:
    """Call inside `changing_report`. What was read before stands until a reading succeeds."""
    forgotten = {} if file.extraction_folder else {"problem": "", "question": None}
    file.change(status=SensorFile.Status.WAITING, **forgotten)
    _cancel(file.jobs.all() | file.period.jobs.filter(kind=Job.Kind.COMBINE))
    _queue(Job(kind=Job.Kind.READ, period=file.period, file=file))


def queue_fit(walk: CalibrationWalk) -> None:
    """A fit that is running loses its claim, and stores nothing."""
    _cancel(walk.jobs.all())
    _queue(Job(kind=Job.Kind.FIT, walk=walk))


def queue_check(check: SensorCheck) -> None:
    _queue(Job(kind=Job.Kind.CHECK, sensor_check=check))


def queue_waiting_files(period: Period) -> None:
    """Take up the readings that `cancel_jobs` stopped."""
    waiting = period.files.filter(status=SensorFile.Status.WAITING)
    for file in waiting.exclude(jobs__status__in=Job.UNFINISHED):
        queue_reading(file)


def queue_combining(period: Period) -> None:
    """Unless the last job is at work on the same inputs, or has failed on them."""
    inputs, last = analysis_inputs(period), period.jobs.filter(kind=Job.Kind.COMBINE).last()
    if last and last.inputs == inputs and (last.status in Job.UNFINISHED or last.has_failed):
        return
    cancel_combining(period)
    _queue(Job(kind=Job.Kind.COMBINE, period=period, inputs=inputs))


def cancel_combining(period: Period) -> None:
    _cancel(period.jobs.filter(kind=Job.Kind.COMBINE))


@transaction.atomic
def cancel_jobs(patient: Patient) -> None:
    """A running job loses its claim, so it stops at its next heartbeat and stores nothing."""
    patient = lock_patient(patient.id)
    for period in patient.periods.filter(jobs__status__in=Job.UNFINISHED).distinct():
        _cancel(period.jobs.all(), _("The patient no longer consents to analysis."))
        refresh_status(period)
    for walk in patient.calibration_walks.filter(jobs__status__in=Job.UNFINISHED).distinct():
        message = _("The fit was stopped, because the patient's consent to analysis had ended.")
        _cancel(walk.jobs.all(), message)
        walk.change(status=CalibrationWalk.Status.FAILED, message=message)
    for check in patient.sensor_checks.filter(status__in=SensorCheck.BUSY):
        message = _("The patient no longer consents to analysis.")
        _cancel(check.jobs.all(), message)
        check.end(SensorCheck.Status.NOT_CHECKED, message=message)


def progress_of(period: Period) -> float:
    """From 0 to 1, with each file weighed by its size."""
    files = period.files.exclude(status=SensorFile.Status.UPLOADING)
    total_bytes = files.aggregate(total=Sum("size_bytes"))["total"] or 1
    jobs = period.jobs.filter(status__in=Job.UNFINISHED).aggregate(
        count=Count("id"),
        unread_bytes=Sum((1 - F("progress")) * F("file__size_bytes"), default=0.0),
        combined=Sum("progress", filter=Q(file=None), default=0.0),
    )
    read = 1 - jobs["unread_bytes"] / total_bytes
    combined = jobs["combined"] if jobs["count"] else 1
    return READING_SHARE * read + (1 - READING_SHARE) * combined


def refresh_status(period: Period) -> None:
    """Store a period's status, and its places on the worklist."""
    is_signed = Result.objects.filter(period=period).values_list("is_signed", flat=True).first()
    unfinished = set(period.jobs.filter(status__in=Job.UNFINISHED).values_list("status", flat=True))
    if Job.Status.RUNNING in unfinished:
        status = Period.Status.RUNNING
    elif unfinished:
        status = Period.Status.QUEUED
    elif is_signed is not None:
        status = Period.Status.READY
    elif period.files.exclude(status=SensorFile.Status.UPLOADING).exists():
        status = Period.Status.FAILED
    else:
        status = Period.Status.EMPTY
    period.status = status
    values = {
        "status": status,
        "needs_attention": needs_attention(period),
        "awaits_signature": is_signed is False and not obstacle_to_signing(period),
    }
    Period.objects.filter(id=period.id).exclude(**values).update(
        **values, updated_at=timezone.now()
    )


def show_unfinished(job: Job) -> None:
    """Pass on to the job's subject that it is now queued, or running."""
    if isinstance(job.subject, Period):
        refresh_status(job.subject)
    else:
        job.subject.change(status=job.subject.Status(job.status))


def _queue(job: Job) -> None:
    job.save()
    show_unfinished(job)
    wake_on_commit(Task.RUN_JOBS)


def _cancel(jobs: QuerySet[Job], message: str = "") -> None:
    now = timezone.now()
    jobs.filter(status__in=Job.UNFINISHED).update(
        status=Job.Status.CANCELLED,
        message=message,
        messages=stored_messages(message),
        finished_at=now,
        updated_at=now,
    )
