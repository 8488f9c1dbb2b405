from django.urls import path

from clinic.views.reports import comparing, judging, reading, thresholds

PERIOD = "periods/<uuid:period_id>"

urlpatterns = [
    path(f"{PERIOD}/report/", reading.report, name="report"),
    path(f"{PERIOD}/export/<slug:table>.csv", reading.export, name="export"),
    path(f"{PERIOD}/assessment/", judging.assess, name="assessment"),
    path(f"{PERIOD}/sign/", judging.sign, name="sign"),
    path(f"{PERIOD}/days/<int:number>/exclude/", judging.exclude_day, name="day-exclude"),
    path(f"{PERIOD}/days/<int:number>/include/", judging.include_day, name="day-include"),
    path(f"{PERIOD}/thresholds/", thresholds.apply, name="thresholds-apply"),
    path("reports/<uuid:report_id>/", reading.signed_report, name="signed-report"),
    path("reports/<uuid:report_id>.pdf", reading.signed_pdf, name="signed-pdf"),
    path("patients/<uuid:patient_id>/compare/", comparing.compare, name="compare"),
    path("administration/thresholds/", thresholds.thresholds, name="thresholds"),
]
