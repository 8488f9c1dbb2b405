"""Woken by each event, and by the scheduler for retries."""

from clinic.celery import app
from clinic.services import webhook_delivery


@app.task
def send_due() -> None:
    webhook_delivery.send_due()
