"""Woken by each letter, and by the scheduler for retries."""

from clinic.celery import app
from clinic.services import mail


@app.task
def send_due() -> None:
    mail.send_due()
