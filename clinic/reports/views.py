"""Reading a report: as it now stands, as it was signed, and as spreadsheets."""

from uuid import UUID

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analytics.summary import Walk
from clinic.access import UserRequest, get_result, get_signed_report, role_required
from clinic.analysis.reanalysis import load_or_rebuild
from clinic.analysis.summary_rules import thresholds_of
from clinic.common.csv_download import csv_response, csv_response_of_parts
from clinic.models.users import Role
from clinic.reports.file_names import period_file_name
from clinic.reports.links import NumberedLinks
from clinic.reports.pdf.page_pictures import page_pictures
from clinic.reports.presentation.for_the_notes import paragraph_for_notes
from clinic.reports.presentation.report import present
from clinic.reports.signed_pdfs import intact_pdf
from clinic.reports.signing import current_signature, shown_content
from clinic.reports.spreadsheets import days_sheet, strides_sheet, walks_sheet


@require_safe
@role_required(Role.PROSTHETIST)
def report(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    period, summary = result.period, result.summary
    versions = list(period.signed_reports.select_related("signed_by").defer("content_json"))
    signed = current_signature(result) if versions else None
    content = shown_content(result, signed)
    shown = present(content)
    context = {
        "period": period,
        "tab": "report",
        "report": shown,
        "for_the_notes": paragraph_for_notes(shown, content.language),
        "links": {route: NumberedLinks(route, period_id) for route in ("day", "walk")},
        "signed": signed,
        "versions": versions,
        "days": summary.days,
        "excluded_days": [day.number for day in summary.days if day.status == "excluded"],
        "old_thresholds": summary.rules.thresholds != thresholds_of(period.patient.clinic),
    }
    return render(request, "reports/report.html", context)


@require_safe
@role_required(Role.PROSTHETIST)
def signed_report(request: UserRequest, report_id: UUID) -> HttpResponse:
    signed = get_signed_report(request, report_id)
    content = signed.content
    shown = present(content, as_document=True)
    is_earlier_layout = content.signature and content.signature.has_earlier_layout
    pdf = intact_pdf(signed) if is_earlier_layout else None
    context = {
        "patient": signed.period.patient,
        "signed": signed,
        "newer": signed.period.signed_reports.filter(version__gt=signed.version).first(),
        "report": shown,
        "for_the_notes": paragraph_for_notes(shown, content.language),
        "pages": page_pictures(pdf) if pdf else [],
    }
    return render(request, "reports/signed.html", context)


@require_safe
@role_required(Role.PROSTHETIST)
def export(request: UserRequest, period_id: UUID, table: str) -> HttpResponseBase:
    result = get_result(request, period_id)
    name = period_file_name(result, f"{table}.csv")
    if table == "days":
        return csv_response(name, *days_sheet(result.summary))
    if table == "walks":
        walks = map(Walk.model_validate, list(result.walks.values_list("measures", flat=True)))
        return csv_response(name, *walks_sheet(walks, result.summary))
    if table == "strides":
        return csv_response_of_parts(name, *strides_sheet(load_or_rebuild(result)))
    raise Http404
