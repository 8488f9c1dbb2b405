"""Running calibration fits as analysis jobs are run: a claim, a heartbeat, one short store."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from analytics.errors import UnusableFileError, UnusableInputError
from clinic.models.calibrations import CalibrationWalk
from clinic.models.consent import Purpose
from clinic.services.calibration_fitting import Changes, advance
from clinic.services.calibration_models import analyse_periods_again
from clinic.services.calibrations import change_with_files, lock_walk, wake_fitter
from clinic.services.consent_rule import has_consent
from clinic.services.heartbeat import Heartbeat
from clinic.services.worker import MAX_ATTEMPTS
from clinic.storage import DATABASE_LOST, delete_folder

logger = logging.getLogger(__name__)
Status = CalibrationWalk.Status


def fit_queued_walks() -> None:
    queued = CalibrationWalk.objects.filter(status=Status.QUEUED).order_by("updated_at")
    while waiting := queued.first():
        if walk := claim(waiting):
            run_claimed(walk)


@transaction.atomic
def claim(walk: CalibrationWalk) -> CalibrationWalk | None:
    locked = _lock_if_allowed(walk, Status.QUEUED)
    if locked:
        locked.change(status=Status.RUNNING, attempt=walk.attempt + 1, heartbeat_at=timezone.now())
    return locked


def run_claimed(walk: CalibrationWalk) -> None:
    with translation.override(walk.patient.clinic.language), _heartbeat(walk):
        changes = _attempt(walk)
    if not _store(walk, changes) or changes["status"] == Status.FAILED:
        delete_folder(walk.attempt_folder)


def recover_walks() -> None:
    """Take back the walks of dead workers, and repeat a message that the broker may have lost."""
    silent_since = timezone.now() - timedelta(seconds=settings.JOB_SILENCE_S)
    walks = CalibrationWalk.objects.select_related("patient")
    for walk in walks.filter(status=Status.RUNNING, heartbeat_at__lt=silent_since):
        logger.warning("Calibration %s fell silent on attempt %d.", walk.id, walk.attempt)
        times = walk.times_cut_off + 1
        given_up = _failed(_("The fit was cut off %d times, so it was given up.") % times)
        changes = {"status": Status.QUEUED} if times < MAX_ATTEMPTS else given_up
        if _store(walk, changes | {"times_cut_off": times}):
            delete_folder(walk.attempt_folder)
    if walks.filter(status=Status.QUEUED).exists():
        wake_fitter()


def _attempt(walk: CalibrationWalk) -> Changes:
    try:
        return advance(walk)
    except DATABASE_LOST:
        raise  # the heartbeat stops, so the walk is taken back
    except UnusableInputError as error:
        cause = error.cause if isinstance(error, UnusableFileError) else str(error)
        return _failed(cause)
    except Exception:
        logger.exception("Calibration %s errored.", walk.id)
        return _failed(_("Kstride could not finish the fit. Nothing is lost: try again."))


def _failed(message: str) -> Changes:
    """An earlier model stays in use, so that giving a wrong file costs nothing."""
    return {"status": Status.FAILED, "message": message}


@transaction.atomic
def _store(walk: CalibrationWalk, changes: Changes) -> bool:
    locked = _lock_if_allowed(walk, Status.RUNNING)
    if locked is None:
        return False
    model_before = str(locked.model)
    change_with_files(locked, **changes)
    if str(locked.model) != model_before:
        analyse_periods_again(locked)
    return True


def _lock_if_allowed(walk: CalibrationWalk, status: str) -> CalibrationWalk | None:
    """The walk afresh, if it is as the caller last saw it and the patient still consents."""
    try:
        locked = lock_walk(walk)
    except ObjectDoesNotExist:
        return None
    if (locked.status, locked.attempt) != (status, walk.attempt):
        return None
    if not has_consent(locked.patient, Purpose.ANALYSIS):
        message = _("The fit was stopped, because the patient's consent to analysis had ended.")
        locked.change(status=Status.FAILED, message=message)
        return None
    return locked


def _heartbeat(walk: CalibrationWalk) -> Heartbeat:
    claimed = CalibrationWalk.objects.filter(id=walk.id, attempt=walk.attempt)
    return Heartbeat(lambda _progress: bool(claimed.update(heartbeat_at=timezone.now())))
