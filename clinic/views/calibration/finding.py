"""Who may see a calibration walk."""

from uuid import UUID

from django.shortcuts import get_object_or_404

from clinic.access import UserRequest, calibration_walks_for
from clinic.models.calibrations import CalibrationWalk
from clinic.models.consent import Purpose
from clinic.services.consent_rule import require_consent


def get_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    return get_object_or_404(calibration_walks_for(request.user), id=calibration_id)


def get_readable_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    """Like any result, a walk is readable only while the patient consents to analysis."""
    walk = get_walk(request, calibration_id)
    require_consent(walk.patient, Purpose.ANALYSIS)
    return walk
