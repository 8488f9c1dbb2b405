"""Celery tasks. None takes an argument: each finds its work in the database."""

from django.core.management import call_command

from clinic.accounts import mail
from clinic.celery import app
from clinic.integration import webhook_delivery, webhooks
from clinic.operations import file_integrity, health, job_runner
from clinic.privacy import erasure, retention
from clinic.runtime.sqlite import empty_write_ahead_log


@app.task
def run_jobs() -> None:
    health.note_alive("analysis")
    job_runner.run_queued_jobs()


@app.task
def recover_jobs() -> None:
    health.note_alive("quick")
    job_runner.recover_jobs()


@app.task
def send_letters() -> None:
    mail.send_due()


@app.task
def send_webhooks() -> None:
    webhook_delivery.send_due()


@app.task
def empty_database_log() -> None:
    """An erasure does so too, but cannot while a backup or an export is reading."""
    empty_write_ahead_log()


@app.task
def announce_expiries() -> None:
    webhooks.announce_expiries()


@app.task
def check_stored_files() -> None:
    file_integrity.check_stored_files()


@app.task
def delete_what_is_due() -> None:
    call_command("clearsessions")
    erasure.sweep_after_erasures()
    retention.apply_retention()
