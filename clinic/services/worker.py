"""Running jobs. The slow part holds no lock and writes only to a folder of that attempt's own;
one short transaction then makes it count, or it is thrown away."""

import errno
import logging
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.db import connection
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from analytics.errors import UnusableFileError, UnusableInputError
from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.services import webhooks
from clinic.services.claims import claim_next_job, holding_claim, keep_claim
from clinic.services.combining import prepare_combination
from clinic.services.heartbeat import ClaimLostError, Heartbeat
from clinic.services.jobs import analyse_again, refresh_status, wake_worker
from clinic.services.reading import prepare_reading
from clinic.services.results import discard_result
from clinic.storage import DATABASE_LOST, delete_folder_on_commit, folder_kept_on_success

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3  # a file that kills its worker this often would do so for ever
MAX_WAKE_UPS = 16  # a woken worker empties the queue, so one message for each is enough


def run_queued_jobs() -> None:
    while job := claim_next_job():
        run_job(job)


def run_job(job: Job) -> None:
    try:
        with folder_kept_on_success(job.folder):
            _attempt(job)
    except DATABASE_LOST:
        # The heartbeat has stopped, so `recover_jobs` will take the job back.
        logger.exception("Job %s lost the database.", job.id)
        connection.close()
    except Exception as error:
        with suppress(ClaimLostError), holding_claim(job) as period:
            _fail(job, period, *_explain(job, error))


def recover_jobs() -> None:
    """Take back the jobs of dead workers, and repeat messages that the broker may have lost."""
    silent_since = timezone.now() - timedelta(seconds=settings.JOB_SILENCE_S)
    silent = Job.objects.filter(status=Job.Status.RUNNING, heartbeat_at__lt=silent_since)
    for job in silent.select_related("period"):
        with suppress(ClaimLostError), holding_claim(job) as period:
            logger.warning("Job %s fell silent on attempt %d.", job.id, job.attempts)
            delete_folder_on_commit(job.folder)
            if job.attempts < MAX_ATTEMPTS:
                job.change(status=Job.Status.QUEUED, progress=0)
                refresh_status(period)
            else:
                message = _("The analysis was cut off %(times)d times, so it was given up.")
                _fail(job, period, Job.Status.ERRORED, message % {"times": job.attempts})
    waiting = Job.objects.filter(status=Job.Status.QUEUED)[:MAX_WAKE_UPS].count()
    for _message in range(waiting or 1):  # with none waiting, it shows that a worker is alive
        wake_worker()


def _attempt(job: Job) -> None:
    prepare = prepare_reading if job.kind == Job.Kind.READ else prepare_combination
    with translation.override(job.period.patient.clinic.language):
        with Heartbeat(partial(keep_claim, job)) as heartbeat:
            store = prepare(job, heartbeat.report)
        with holding_claim(job) as period:
            if problem := store(period):
                _fail(job, period, Job.Status.FAILED, problem)
            else:
                _finish(job, period, Job.Status.DONE)


def _explain(job: Job, error: Exception) -> tuple[Job.Status, str]:
    if isinstance(error, UnusableFileError):
        return Job.Status.FAILED, error.cause
    if isinstance(error, UnusableInputError):
        return Job.Status.FAILED, str(error)
    logger.error("Job %s errored.", job.id, exc_info=error)
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Job.Status.ERRORED, _("The server's disk is full. Try again once it has room.")
    return Job.Status.ERRORED, _(
        "Kstride could not finish because of a fault of its own. Nothing is lost: try again, and "
        "tell your administrator if it happens twice."
    )


def _fail(job: Job, period: Period, status: Job.Status, message: str) -> None:
    if job.kind == Job.Kind.COMBINE:
        discard_result(period)  # it no longer describes the period's files
    else:
        period.files.filter(jobs=job, status=SensorFile.Status.WAITING).update(
            status=SensorFile.Status.FAILED, problem=message, updated_at=timezone.now()
        )
    webhooks.announce("analysis.failed", period.patient, period=period.id, job=job.id)
    _finish(job, period, status, message)


def _finish(job: Job, period: Period, status: Job.Status, message: str = "") -> None:
    job.change(status=status, message=message, progress=1, finished_at=timezone.now())
    if job.kind == Job.Kind.READ:
        analyse_again(period)
    else:
        refresh_status(period)
