"""What the report's templates, and the patient's page, need beyond their context."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import template
from django.db.models import F
from django.utils.translation import gettext as _

from analytics.summary import Day
from clinic.access import assessments_for, signed_reports_for, signed_trials_for
from clinic.models.patients import Patient
from clinic.reports.history import results_in_order
from clinic.reports.presentation import formats
from clinic.reports.presentation.comparison import trend_chart
from clinic.reports.presentation.plotly import plotly_figure
from clinic.reports.presentation.verdict import level_name

register = template.Library()
register.filter(plotly_figure)
register.filter(level_name)


@register.filter
def date_of_day(days: Sequence[Day], number: int) -> str:
    """In ISO 8601; empty where the recording has no dates."""
    return str(days[number - 1].date or "")


@register.filter
def dates_as_signed(report: Any) -> str:
    """For a report from `patient_history`. Its period may since have been split or redated."""
    rules, days = report.rules or {}, report.days or [{}]
    first = rules.get("first_date") or days[0].get("date")
    last = rules.get("last_date") or days[-1].get("date")
    if not (first and last):
        return _("Undated recording")
    return formats.date_range(date.fromisoformat(first), date.fromisoformat(last))


@register.simple_tag(takes_context=True)
def patient_history(context: template.Context, patient: Patient) -> dict[str, Any]:
    user = context["user"]
    results = results_in_order(user, patient)
    signed = signed_reports_for(user).filter(period__patient=patient)
    signed = signed.select_related("signed_by").defer("content_json")
    signed = signed.annotate(
        rules=F("content_json__summary__rules"), days=F("content_json__summary__days")
    )
    visits = assessments_for(user).filter(patient=patient, period=None).order_by("-date")
    return {
        "visits": visits,
        "can_compare": len(results) + len(visits) > 1,
        "signed_trials": signed_trials_for(user).filter(patient=patient),
        "trend": trend_chart([result.summary for result in results]) if len(results) > 1 else None,
        "simulated": any(result.simulated for result in results),
        "signed_reports": signed.order_by("-created_at"),
    }
