"""PDFs."""

from django.urls import path

from clinic.views import paper

urlpatterns = [
    path("periods/<uuid:period_id>/report.pdf", paper.report, name="report-pdf"),
    path("periods/<uuid:period_id>/patient-sheet.pdf", paper.patient_sheet, name="patient-sheet"),
    path("wearing-sheet.pdf", paper.wearing_sheet, name="wearing-sheet"),
]
