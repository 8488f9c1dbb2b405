"""Joins a period's result with all else that its report says."""

from analytics.core import reworded
from analytics.summary import daily_values
from clinic.analysis.diaries import diary_of, observations_of
from clinic.models.assessments import Assessment
from clinic.models.cases import FundingCase
from clinic.models.clinics import Clinic, Logo
from clinic.models.patients import Patient
from clinic.models.periods import Period
from clinic.models.prostheses import Prosthesis, levels_by_side
from clinic.models.results import Result
from clinic.reports.content import (
    CaseDetails,
    ClinicalAssessment,
    DailyGoal,
    LastTime,
    Letterhead,
    PatientDetails,
    ReportContent,
)
from clinic.runtime.wording import in_language


def assessment_of(period: Period) -> Assessment:
    """Empty, and not stored, until something is entered."""
    stored = Assessment.objects.filter(period=period).first()
    return stored or Assessment(patient_id=period.patient_id, period_id=period.id)


def findings_of(assessment: Assessment) -> ClinicalAssessment:
    return ClinicalAssessment.model_validate(assessment, from_attributes=True)


def goals_of(period: Period) -> tuple[DailyGoal, ...]:
    return tuple(DailyGoal.model_validate(it, from_attributes=True) for it in period.goals.all())


def previous_result(result: Result) -> Result | None:
    """The last with a valid day that ended before this began, so never another leg's beside it."""
    if result.first_date is None:
        return None
    began = max(result.first_date, result.period.first_date or result.first_date)
    earlier = Result.objects.with_own_dates().filter(
        period__patient=result.period.patient_id,
        simulated=result.simulated,  # so that no real report quotes simulated figures
        began__lt=began,
        ended__lte=began,
        summary_json__valid_days__gt=0,
    )
    last_id = earlier.order_by("ended", "period__created_at").values_list("id", flat=True).last()
    return Result.objects.select_related("period").filter(id=last_id).first() if last_id else None


def case_of(period: Period) -> FundingCase:
    """Empty, and not stored, until something is entered."""
    return FundingCase.objects.filter(period=period).first() or FundingCase(period_id=period.id)


def case_details(period: Period) -> CaseDetails:
    return CaseDetails.model_validate(case_of(period), from_attributes=True)


def letterhead_of(clinic: Clinic) -> Letterhead:
    logo = Logo.objects.filter(clinic=clinic).first()
    return Letterhead(address=clinic.address, logo=logo.png_base64 if logo else "")


def report_content(result: Result, language: str = "") -> ReportContent:
    """The report as it now stands, unsigned; by default in its clinic's language."""
    period, clinic = result.period, result.period.patient.clinic
    files = period.files.filter(id__in=list(result.inputs["files"]))
    language = language or clinic.language
    with in_language(language):
        patient, summary = patient_details(period), reworded(result.summary)
    goals = goals_of(period)
    return ReportContent.model_validate(
        {
            "summary": summary,
            "clinic": clinic.name,
            "letterhead": letterhead_of(clinic),
            "patient": patient,
            "assessment": findings_of(assessment_of(period)),
            "goals": goals,
            "last_time": _last_time(result, goals),
            "diary": diary_of(period, result.findings),
            "seen_in_clinic": observations_of(period),
            "case": case_details(period),
            "file_sha256": sorted(files.values_list("sha256", flat=True)),
            "language": language,
            "units": str(clinic.units),
        }
    )


def _last_time(result: Result, goals: tuple[DailyGoal, ...]) -> LastTime | None:
    if (last := previous_result(result)) is None:
        return None
    summary = last.summary
    return LastTime.model_validate(
        {
            "first_date": summary.rules.first_date or last.first_date,
            "last_date": summary.rules.last_date or last.last_date,
            "prosthesis": patient_details(last.period).prosthesis,
            "average_day": summary.average_day,
            "daily_values": {goal.measure: daily_values(summary, goal.measure) for goal in goals},
            "assessment": findings_of(assessment_of(last.period)),
        }
    )


def patient_details(period: Period) -> PatientDetails:
    patient, prosthesis = period.patient, period.prosthesis
    leg = prosthesis if prosthesis and prosthesis.amputation_level else patient
    return PatientDetails(
        reference=patient.reference,
        name=patient.name,
        date_of_birth=patient.date_of_birth,
        payer_number=patient.payer_number,
        amputation_level=leg.get_amputation_level_display(),
        side=patient.get_side_display(),
        prosthesis=period.prosthesis_name,
        aid=patient.get_aid_display(),
        **(_about_leg(prosthesis) if prosthesis else {}),
    )


def _about_leg(prosthesis: Prosthesis) -> dict[str, str]:
    """Its components and, for a patient with two, which leg it is and the other's level."""
    facts = {name: getattr(prosthesis, name) for name in ("knee", "foot", "socket")}
    if prosthesis.side and prosthesis.patient.side == Patient.Side.BOTH:
        other_side = next(side for side in Prosthesis.Side if side != prosthesis.side)
        level = levels_by_side(prosthesis.patient).get(other_side)
        facts["sensor_side"] = prosthesis.get_side_display()
        facts["other_leg_level"] = str(Patient.Amputation(level).label) if level else ""
    return facts
