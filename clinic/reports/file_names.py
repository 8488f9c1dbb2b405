"""Names for downloads: the record number and a date, but never the patient's name."""

import datetime as dt
import re

from clinic.models.assessments import SignedReport
from clinic.models.periods import Period
from clinic.models.results import Result
from clinic.models.trials import SignedTrial


def file_name(reference: str, date: dt.date, ending: str) -> str:
    """Such as `N-001_2026-06-14_k-level-report.pdf`, and valid on any system."""
    number = re.sub(r"[^\w-]+", "-", reference).strip("-")
    return "_".join(filter(None, [number, date.isoformat(), ending]))


def period_file_name(result: Result, ending: str) -> str:
    """Dated by the period's last recorded day; without one, by the day its period was added."""
    period = result.period
    last = result.last_date and min(result.last_date, period.last_date or result.last_date)
    return file_name(period.patient.reference, last or period.created_at.date(), ending)


def wearing_sheet_name(period: Period | None) -> str:
    """Dated by the day on which it is printed. A blank sheet is nobody's."""
    ending = "wearing-your-sensor.pdf"
    if period is None:
        return ending
    return file_name(period.patient.reference, period.patient.clinic.today(), ending)


def signed_file_name(document: SignedReport | SignedTrial) -> str:
    """By the record number and the date that the document itself bears."""
    content = document.content
    assert content.signature
    kind = "component-trial" if isinstance(document, SignedTrial) else "k-level-report"
    ending = f"{kind}-v{document.version}.pdf"
    return file_name(content.patient.reference, content.signature.signed_at.date(), ending)
