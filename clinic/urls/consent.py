"""Consent, exports and erasure."""

from django.urls import include, path

from clinic.views.consent import records, rights, wording

about_a_patient = [
    path("consent/", records.history, name="consent-history"),
    path("consent/record/", records.record, name="consent-record"),
    path("consent/form/", records.form_to_sign, name="consent-print"),
    path("export/", rights.ask_for_export, name="export-request"),
    path("erase/", rights.erase, name="patient-erase"),
]
urlpatterns = [
    path("patients/<uuid:patient_id>/", include(about_a_patient)),
    path("consents/<uuid:consent_id>/withdraw/", records.withdraw, name="consent-withdraw"),
    path("consents/<uuid:consent_id>/scan/", records.scan, name="consent-scan"),
    path("consent-forms/<uuid:form_id>/", wording.version, name="consent-form"),
    path("exports/", rights.exports, name="exports"),
    path("exports/<uuid:export_id>.zip", rights.download_export, name="export-download"),
    path("exports/<uuid:export_id>/close/", rights.finish_export, name="export-close"),
]
