"""Calibration walks."""

from django.urls import path

from clinic.views.calibration import course, labels, walks

WALK = "calibrations/<uuid:calibration_id>"

urlpatterns = [
    path("patients/<uuid:patient_id>/calibrations/add/", course.walk_add, name="calibration-add"),
    path("calibrations/research/", walks.research_export, name="calibration-research"),
    path(f"{WALK}/", walks.walk_detail, name="calibration"),
    path(f"{WALK}/course/", course.course, name="calibration-course"),
    path(f"{WALK}/taps/", course.taps, name="calibration-taps"),
    path(f"{WALK}/labels/", labels.walk_labels, name="calibration-labels"),
    path(f"{WALK}/progress/", walks.walk_progress, name="calibration-progress"),
    path(f"{WALK}/retry/", walks.walk_retry, name="calibration-retry"),
    path(f"{WALK}/remove/", walks.walk_remove, name="calibration-remove"),
]
