"""Sending is woken by each event, and by the scheduler for retries."""

from clinic.celery import app
from clinic.services import webhook_delivery, webhooks


@app.task
def send_due() -> None:
    webhook_delivery.send_due()


@app.task
def announce_expiries() -> None:
    webhooks.announce_expiries()
