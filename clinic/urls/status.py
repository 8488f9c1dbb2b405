"""Health, metrics and the status page."""

from django.urls import path

from clinic.views import status

urlpatterns = [
    path("health/live", status.live, name="health-live"),
    path("health/ready", status.ready, name="health-ready"),
    path("metrics", status.metrics, name="metrics"),
    path("administration/status/", status.status, name="status"),
]
