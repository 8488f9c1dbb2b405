"""Calibration walks for research: only with that consent, and naming no one."""

from typing import IO

from django.db.models import QuerySet
from django.utils.crypto import salted_hmac

from clinic import audit
from clinic.access import calibration_walks_for
from clinic.consent_rule import consented
from clinic.models.calibrations import CalibrationWalk
from clinic.models.consent import Purpose
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.runtime.storage import load_table

PSEUDONYM_CHARACTERS = 16


def walks_for_research(user: User) -> QuerySet[CalibrationWalk]:
    """Fitted ones, since their labels are known to lie on strides; never simulated ones."""
    walks = calibration_walks_for(user).filter(
        consented(Purpose.RESEARCH, "patient"), consented(Purpose.ANALYSIS, "patient")
    )
    return walks.filter(status=CalibrationWalk.Status.FITTED, simulated=False).exclude(signal="")


def export_for_research(user: User, target: IO[bytes]) -> None:
    from analytics.personal import Excerpt, SharedWalk, write_dataset  # slow to import

    # In order of pseudonym, since the order in which patients came is a clue to who they are.
    walks = sorted(walks_for_research(user), key=lambda walk: (_pseudonym(walk.patient), walk.id))
    for walk in walks:
        audit.record(user, "calibration.exported", patient=walk.patient, target=walk)
    shared = (
        SharedWalk(
            subject=_pseudonym(walk.patient),
            population=_of_leg(walk, "amputation_level") or "prosthesis user",
            side=_of_leg(walk, "side") or "unknown",
            signal=load_table(str(walk.signal), Excerpt),
            episodes=walk.labels,
        )
        for walk in walks
    )
    write_dataset(shared, target)


def _of_leg(walk: CalibrationWalk, field: str) -> str:
    """What is recorded of the leg that carried the sensor, or else of the patient."""
    return str(getattr(walk.prosthesis, field, "") or getattr(walk.patient, field))


def _pseudonym(patient: Patient) -> str:
    """The same in every export, so that one person is never on both sides of a split."""
    digest = salted_hmac("calibration-research", str(patient.id), algorithm="sha256")
    return digest.hexdigest()[:PSEUDONYM_CHARACTERS]
