"""The entry point for workers and the scheduler: `celery -A clinic.celery`."""

from celery import Celery

from clinic.manage import use_settings

use_settings()
app = Celery("kstride")
app.config_from_object("django.conf:settings", namespace="CELERY")
