"""The administrator's pages."""

from django.urls import include, path

from clinic.views.administration import (
    audit_trail,
    clinic_settings,
    installed_models,
    people,
    thresholds,
)
from clinic.views.consent import register, wording

pages = [
    path("", register.overview, name="administration"),
    path("consent-register.csv", register.register, name="consent-register"),
    path("consent-form/", wording.versions, name="consent-forms"),
    path("people/", people.people, name="people"),
    path("people/<uuid:user_id>/", people.person, name="person"),
    path("people/<uuid:user_id>/access/", people.change_access, name="person-access"),
    path("audit/", audit_trail.trail, name="audit"),
    path("audit.csv", audit_trail.export, name="audit-export"),
    path("retention/", clinic_settings.retention, name="retention"),
    path("settings/", clinic_settings.clinic_settings, name="clinic-settings"),
    path("thresholds/", thresholds.thresholds, name="thresholds"),
    path("models/", installed_models.installed_models, name="installed-models"),
    path("models/use/", installed_models.choose_model, name="use-shipped-model"),
    path("models/<uuid:model_id>/use/", installed_models.choose_model, name="use-model"),
]
urlpatterns = [path("administration/", include(pages))]
