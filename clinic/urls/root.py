"""The whole URL map."""

from django.urls import include, path

urlpatterns = [
    path("", include("clinic.urls.patients")),
    path("", include("clinic.urls.reports")),
    path("", include("clinic.urls.days")),
    path("", include("clinic.urls.calibration")),
    path("", include("clinic.urls.consent")),
    path("", include("clinic.urls.accounts")),
    path("", include("clinic.urls.administration")),
    path("", include("clinic.urls.integration")),
    path("", include("clinic.urls.status")),
    path("", include("api.urls")),
]

handler403 = "clinic.views.errors.refused"
