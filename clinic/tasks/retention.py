"""The scheduled deletions."""

from django.core.management import call_command

from clinic.celery import app
from clinic.services.erasure import sweep_after_erasures
from clinic.services.retention import apply_retention


@app.task
def apply() -> None:
    call_command("clearsessions")
    sweep_after_erasures()
    apply_retention()
