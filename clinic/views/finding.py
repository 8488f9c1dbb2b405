"""The row that an address names, among those that `clinic.access` lets the user see."""

from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from analytics.summary.days import Day
from clinic.access import (
    UserRequest,
    calibration_walks_for,
    files_for,
    open_exports_for,
    signed_reports_for,
)
from clinic.models.assessments import SignedReport
from clinic.models.calibrations import CalibrationWalk
from clinic.models.consent import Purpose
from clinic.models.exports import ExportRequest
from clinic.models.files import SensorFile
from clinic.models.results import Result
from clinic.services.consent_rule import require_consent


def get_file(request: UserRequest, file_id: UUID) -> SensorFile:
    return get_object_or_404(files_for(request.user).select_related("period__patient"), id=file_id)


def get_day(result: Result, number: int) -> Day:
    if not 1 <= number <= len(result.summary.days):
        raise Http404
    return result.summary.days[number - 1]


def get_signed_report(request: UserRequest, report_id: UUID) -> SignedReport:
    return get_object_or_404(signed_reports_for(request.user), id=report_id)


def get_open_export(request: UserRequest, export_id: UUID) -> ExportRequest:
    return get_object_or_404(open_exports_for(request.user), id=export_id)


def get_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    walks = calibration_walks_for(request.user)
    return get_object_or_404(walks.select_related("patient"), id=calibration_id)


def get_readable_walk(request: UserRequest, calibration_id: UUID) -> CalibrationWalk:
    """Like any result, a walk is readable only while the patient consents to analysis."""
    walk = get_walk(request, calibration_id)
    require_consent(walk.patient, Purpose.ANALYSIS)
    return walk
