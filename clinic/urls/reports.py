"""Reports, their signing, and their PDFs."""

from django.urls import path

from clinic.views.reports import comparing, judging, paper, reading

PERIOD = "periods/<uuid:period_id>"

urlpatterns = [
    path(f"{PERIOD}/report/", reading.report, name="report"),
    path(f"{PERIOD}/report.pdf", paper.report, name="report-pdf"),
    path(f"{PERIOD}/patient-sheet.pdf", paper.patient_sheet, name="patient-sheet"),
    path(f"{PERIOD}/export/<slug:table>.csv", reading.export, name="export"),
    path(f"{PERIOD}/assessment/", judging.assess, name="assessment"),
    path(f"{PERIOD}/sign/", judging.sign, name="sign"),
    path(f"{PERIOD}/days/<int:number>/exclude/", judging.exclude_day, name="day-exclude"),
    path(f"{PERIOD}/days/<int:number>/include/", judging.include_day, name="day-include"),
    path(f"{PERIOD}/thresholds/", judging.use_present_thresholds, name="thresholds-apply"),
    path("reports/<uuid:report_id>/", reading.signed_report, name="signed-report"),
    path("reports/<uuid:report_id>.pdf", paper.signed_report, name="signed-pdf"),
    path("patients/<uuid:patient_id>/compare/", comparing.compare, name="compare"),
    path("wearing-sheet.pdf", paper.wearing_sheet, name="wearing-sheet"),
]
