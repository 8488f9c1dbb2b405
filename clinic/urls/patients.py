"""Patients, their periods and their files."""

from django.urls import path

from clinic.views import files, patients, periods, worklist

urlpatterns = [
    path("", worklist.home, name="home"),
    path("patients/", patients.patient_list, name="patients"),
    path("patients/add/", patients.patient_add, name="patient-add"),
    path("patients/<uuid:patient_id>/", patients.patient_detail, name="patient"),
    path("patients/<uuid:patient_id>/edit/", patients.patient_edit, name="patient-edit"),
    path("patients/<uuid:patient_id>/periods/add/", periods.period_add, name="period-add"),
    path("periods/<uuid:period_id>/", periods.period_detail, name="period"),
    path("periods/<uuid:period_id>/edit/", periods.period_edit, name="period-edit"),
    path("periods/<uuid:period_id>/retry/", periods.period_retry, name="period-retry"),
    path("periods/<uuid:period_id>/remove/", periods.period_remove, name="period-remove"),
    path("periods/<uuid:period_id>/files/", files.period_files, name="period-files"),
    path("periods/<uuid:period_id>/progress/", files.period_progress, name="period-progress"),
    path("periods/<uuid:period_id>/uploads/", files.upload_create, name="uploads"),
    path("uploads/<uuid:file_id>/", files.upload_continue, name="upload"),
    path("files/<uuid:file_id>/describe/", files.file_describe, name="file-describe"),
    path("files/<uuid:file_id>/forget/", files.file_forget, name="file-forget"),
    path("files/<uuid:file_id>/confirm/", files.file_confirm, name="file-confirm"),
    path("files/<uuid:file_id>/remove/", files.file_remove, name="file-remove"),
]
