"""Saves the clinic's scores, goals and notes, with a monitoring period or without one."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from clinic import audit
from clinic.analysis.changes import changing_report
from clinic.analysis.report_content import assessment_of, goals_of
from clinic.common.locks import lock_patient
from clinic.consent_rule import require_consent
from clinic.models.assessments import Assessment, Goal
from clinic.models.consent import Purpose
from clinic.models.patients import Patient
from clinic.models.periods import Period
from clinic.models.users import User
from clinic.reports.content import DailyGoal


def save_assessment(
    user: User, period: Period, daily_goals: Sequence[DailyGoal] | None = None, **fields: Any
) -> Assessment:
    """`daily_goals`, if given, replace the period's."""
    with changing_report(period) as period:
        assessment = assessment_of(period)
        changed = _enter(assessment, fields)
        if daily_goals is not None and tuple(daily_goals) != goals_of(period):
            _replace_goals(period, daily_goals)
            changed = sorted({*changed, "goals"})
        if not changed:
            return assessment
        assessment.save()
        period.change()
        audit.record(
            user, "assessment.changed", patient=period.patient, target=period, fields=changed
        )
    return assessment


@transaction.atomic
def add_visit(user: User, patient: Patient, **fields: Any) -> Assessment:
    """Add an assessment that has no recording. It needs a `date`."""
    patient = lock_patient(patient.id)
    require_consent(patient, Purpose.ANALYSIS)
    assessment = Assessment(patient=patient)
    _enter(assessment, fields)
    assessment.save()
    audit.record(user, "assessment.added", patient=patient, target=assessment)
    return assessment


@transaction.atomic
def update_visit(user: User, assessment: Assessment, **fields: Any) -> Assessment:
    patient = lock_patient(assessment.patient_id)
    require_consent(patient, Purpose.ANALYSIS)
    assessment = patient.assessments.get(id=assessment.id, period=None)
    if changed := _enter(assessment, fields):
        assessment.save()
        audit.record(user, "assessment.changed", patient=patient, target=assessment, fields=changed)
    return assessment


@transaction.atomic
def remove_visit(user: User, assessment: Assessment) -> None:
    """A signed trial keeps its own copy."""
    patient = lock_patient(assessment.patient_id)
    audit.record(user, "assessment.removed", patient=patient, target=assessment)
    patient.assessments.filter(id=assessment.id, period=None).delete()


def goals_to_carry_over(period: Period) -> tuple[DailyGoal, ...]:
    """Those of the patient's previous period that had any, until this one has been assessed."""
    if Assessment.objects.filter(period=period).exists():
        return ()
    earlier = period.patient.periods.filter(created_at__lt=period.created_at, goals__isnull=False)
    last = earlier.order_by("created_at").last()
    return goals_of(last) if last else ()


def _enter(assessment: Assessment, fields: dict[str, Any]) -> list[str]:
    """Set and check the fields. Returns the names of those that changed."""
    changed = assessment.take(fields)
    assessment.clean_fields()
    if assessment.date is None and assessment.period_id is None:
        raise ValidationError({"date": _("Give the date of the tests.")})
    today = assessment.patient.clinic.today()
    if "date" in changed and assessment.date and assessment.date > today:
        raise ValidationError({"date": _("That day is still to come.")})
    if assessment.other_score is not None and not assessment.other_name:
        raise ValidationError({"other_name": _("Name the measure that this score is on.")})
    if assessment.other_name and assessment.other_score is None:
        raise ValidationError({"other_score": _("Give the score, or clear the measure's name.")})
    return changed


def _replace_goals(period: Period, goals: Sequence[DailyGoal]) -> None:
    period.goals.all().delete()
    for number, goal in enumerate(goals, start=1):
        row = Goal(period=period, number=number, **goal.model_dump())
        row.full_clean()
        row.save()
