from django.urls import include, path

from clinic.views import consent, consent_forms, patient_rights

about_a_patient = [
    path("consent/", consent.history, name="consent-history"),
    path("consent/record/", consent.record, name="consent-record"),
    path("consent/form/", consent.form_to_sign, name="consent-print"),
    path("export/", patient_rights.ask_for_export, name="export-request"),
    path("erase/", patient_rights.erase, name="patient-erase"),
]
urlpatterns = [
    path("patients/<uuid:patient_id>/", include(about_a_patient)),
    path("consents/<uuid:consent_id>/withdraw/", consent.withdraw, name="consent-withdraw"),
    path("consents/<uuid:consent_id>/scan/", consent.scan, name="consent-scan"),
    path("consent-forms/<uuid:form_id>/", consent_forms.version, name="consent-form"),
    path("exports/", patient_rights.exports, name="exports"),
    path("exports/<uuid:export_id>.zip", patient_rights.download_export, name="export-download"),
    path("exports/<uuid:export_id>/close/", patient_rights.finish_export, name="export-close"),
]
