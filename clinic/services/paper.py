"""A period's PDF."""

from clinic.models.results import Result
from clinic.reports.pdf.render import render_report
from clinic.services.assessments import report_content
from clinic.services.signing import current_signature


def report_pdf(result: Result) -> bytes:
    """The signed file, byte for byte, while nothing has changed since; otherwise a draft."""
    if signed := current_signature(result):
        with signed.pdf.open("rb") as pdf:
            return bytes(pdf.read())
    return render_report(report_content(result), result.period.patient.clinic.paper)
