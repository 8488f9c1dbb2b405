from django.urls import include, path

from clinic.views import audit_trail, clinic_settings, consent_forms, consent_register, people

pages = [
    path("", consent_register.overview, name="administration"),
    path("consent-register.csv", consent_register.register, name="consent-register"),
    path("consent-form/", consent_forms.versions, name="consent-forms"),
    path("people/", people.people, name="people"),
    path("people/<uuid:user_id>/", people.person, name="person"),
    path("people/<uuid:user_id>/access/", people.change_access, name="person-access"),
    path("audit/", audit_trail.trail, name="audit"),
    path("audit.csv", audit_trail.export, name="audit-export"),
    path("retention/", clinic_settings.retention, name="retention"),
    path("settings/", clinic_settings.clinic_settings, name="clinic-settings"),
]
urlpatterns = [path("administration/", include(pages))]
