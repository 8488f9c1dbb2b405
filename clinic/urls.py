"""The whole URL map."""

from django.urls import include, path

urlpatterns = [
    path("", include("clinic.patients.urls")),
    path("", include("clinic.reports.urls")),
    path("", include("clinic.recordings.urls")),
    path("", include("clinic.analysis.urls")),
    path("", include("clinic.calibration.urls")),
    path("", include("clinic.outcomes.urls")),
    path("", include("clinic.sensor_checks.urls")),
    path("", include("clinic.consent.urls")),
    path("", include("clinic.accounts.urls")),
    path("", include("clinic.privacy.urls")),
    path("", include("clinic.integration.urls")),
    path("", include("clinic.operations.urls")),
    path("", include("api.urls")),
]

handler403 = "clinic.common.error_views.refused"
handler500 = "clinic.common.error_views.failed"
