"""Every route that takes a token."""

from django.urls import include, path

urlpatterns = [
    path("api/", include("api.rest.urls")),
    path("fhir/", include("api.fhir.urls")),
]
