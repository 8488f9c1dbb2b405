"""Who may see a calibration walk."""

from uuid import UUID

from django.shortcuts import get_object_or_404

from clinic.access import UserRequest, clinical_patients_for
from clinic.models.calibrations import CalibrationWalk
from clinic.models.consent import Purpose
from clinic.services.consent_rule import require_consent


def get_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    walks = CalibrationWalk.objects.filter(patient__in=clinical_patients_for(request.user))
    return get_object_or_404(walks.select_related("patient"), id=calibration_id)


def get_readable_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    """Like any result, a walk is readable only while the patient consents to analysis."""
    walk = get_walk(request, calibration_id)
    require_consent(walk.patient, Purpose.ANALYSIS)
    return walk
