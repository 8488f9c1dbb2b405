"""Downloads of the report and the patient's sheets as PDFs."""

from uuid import UUID

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from clinic.access import UserRequest, get_period, get_result, get_signed_report, role_required
from clinic.analysis.report_content import report_content
from clinic.models.users import Role
from clinic.reports.file_names import period_file_name, signed_file_name, wearing_sheet_name
from clinic.reports.pdf.sheets import render_patient_sheet
from clinic.reports.pdf.wearing_sheet import render_wearing_sheet
from clinic.reports.signed_pdfs import signed_pdf
from clinic.reports.signing import report_pdf, report_pdf_name


@role_required(Role.PROSTHETIST)
def report(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    return pdf_response(report_pdf(result), report_pdf_name(result))


@require_safe
@role_required(Role.PROSTHETIST)
def signed_report(request: UserRequest, report_id: UUID) -> HttpResponse:
    signed = get_signed_report(request, report_id)
    return pdf_response(signed_pdf(signed), signed_file_name(signed), download=False)


@role_required(Role.PROSTHETIST)
def patient_sheet(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    pdf = render_patient_sheet(report_content(result), request.user.clinic.paper)
    return pdf_response(pdf, period_file_name(result, "your-walking.pdf"))


@role_required(Role.PROSTHETIST)
def wearing_sheet(request: UserRequest, period_id: UUID | None = None) -> HttpResponse:
    period = get_period(request, period_id) if period_id else None
    sheet = render_wearing_sheet(request.user.clinic, period)
    return pdf_response(sheet, wearing_sheet_name(period))


def pdf_response(content: bytes, name: str, *, download: bool = True) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(download, name)}
    return HttpResponse(content, "application/pdf", headers=headers)
