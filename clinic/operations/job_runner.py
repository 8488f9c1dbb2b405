"""Runs queued jobs of every kind, and takes back those of dead workers.

The slow part holds no lock and writes only to a folder of that attempt's own; one short
transaction then makes it count, or it is thrown away.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
from importlib import import_module
from typing import Protocol, cast

from django.conf import settings
from django.db import connection
from django.utils import timezone

from analytics.core import UnusableFileError, UnusableInputError, gettext as _
from clinic.analysis.job_claims import (
    claim_next_job,
    holding_claim,
    in_clinics_language,
    jobs_in,
    keep_claim,
)
from clinic.analysis.job_heartbeat import ClaimLostError, Heartbeat, Report
from clinic.analysis.job_retries import retry_if_allowed
from clinic.common.task_messages import Task, wake
from clinic.integration import webhooks
from clinic.models.jobs import Job
from clinic.models.webhooks import Event
from clinic.recordings.upload_parts import discard_killed_join
from clinic.runtime.disk import is_disk_full
from clinic.runtime.storage import (
    DATABASE_LOST,
    delete_folder_on_commit,
    folder_kept_on_success,
)

logger = logging.getLogger(__name__)

MAX_WAKE_UPS = 16  # a woken worker empties the queue, so one message for each is enough


class Work(Protocol):
    """What the module for one kind of job provides."""

    def prepare(self, job: Job, report: Report) -> Callable[[], str]:
        """Do the slow part, and return the step that stores it; that says why it failed, if so."""

    def settle(self, job: Job) -> None:
        """Bring the job's subject into line with how the job ended, and queue what follows."""


# Loaded on first use, so that an idle worker and the scheduler hold no compiler and no models.
WORK_MODULES: dict[str, str] = {
    Job.Kind.READ: "clinic.recordings.read_job",
    Job.Kind.COMBINE: "clinic.analysis.combine_job",
    Job.Kind.FIT: "clinic.calibration.fit_job",
    Job.Kind.CHECK: "clinic.sensor_checks.check_job",
}


def run_queued_jobs() -> None:
    while job := claim_next_job():
        run_job(job)


def run_job(job: Job) -> None:
    with in_clinics_language(job):
        try:
            with folder_kept_on_success(job.folder):
                _attempt(job)
        except DATABASE_LOST:
            # The heartbeat has stopped, so `recover_jobs` will take the job back.
            logger.exception("Job %s lost the database.", job.id)
            connection.close()
        except Exception as error:
            with suppress(ClaimLostError), holding_claim(job):
                _finish(job, *_explain(job, error))


def recover_jobs() -> None:
    """Take back the jobs of dead workers, and repeat messages that the broker may have lost."""
    silent_since = timezone.now() - timedelta(seconds=settings.JOB_SILENCE_S)
    for job in jobs_in(Job.Status.RUNNING).filter(heartbeat_at__lt=silent_since):
        with in_clinics_language(job), suppress(ClaimLostError), holding_claim(job):
            _take_back(job)
    waiting = jobs_in(Job.Status.QUEUED)[:MAX_WAKE_UPS].count()
    for _message in range(waiting or 1):  # with none waiting, it shows that a worker is alive
        wake(Task.RUN_JOBS)


def _work_for(job: Job) -> Work:
    return cast(Work, import_module(WORK_MODULES[job.kind]))


def _attempt(job: Job) -> None:
    with Heartbeat(partial(keep_claim, job)) as heartbeat:
        store = _work_for(job).prepare(job, heartbeat.report)
    with holding_claim(job):
        problem = store()
        _finish(job, Job.Status.FAILED if problem else Job.Status.DONE, problem)


def _take_back(job: Job) -> None:
    logger.warning("Job %s fell silent on attempt %d.", job.id, job.attempts)
    delete_folder_on_commit(job.folder)
    if job.file:
        discard_killed_join(job)
    if not retry_if_allowed(job):
        message = _("The analysis was cut off %(times)d times, so it was given up.")
        _finish(job, Job.Status.ERRORED, message % {"times": job.attempts})


def _explain(job: Job, error: Exception) -> tuple[Job.Status, str]:
    if isinstance(error, UnusableFileError):
        return Job.Status.FAILED, error.cause
    if isinstance(error, UnusableInputError):
        return Job.Status.FAILED, str(error)
    logger.error("Job %s errored.", job.id, exc_info=error)
    if is_disk_full(error):
        return Job.Status.ERRORED, _("The server's disk is full. Try again once it has room.")
    return Job.Status.ERRORED, _(
        "Kstride could not finish because of a fault of its own. Nothing is lost: try again, and "
        "tell your administrator if it happens twice."
    )


def _finish(job: Job, status: Job.Status, message: str) -> None:
    job.change(status=status, message=message, progress=1, finished_at=timezone.now())
    _work_for(job).settle(job)
    if job.has_failed and job.period:
        webhooks.announce(
            Event.ANALYSIS_FAILED, job.period.patient, period=job.period.id, job=job.id
        )
