"""Sending e-mail, away from the request that caused it."""

from clinic.celery import app
from clinic.models.users import User
from clinic.services import mail


# SMTP's errors are OSErrors. Six tries span about half an hour.
@app.task(autoretry_for=(OSError,), max_retries=5, retry_backoff=60, retry_backoff_max=960)
def send(letter: str, user_id: str) -> None:
    if user := User.objects.filter(id=user_id, is_active=True).exclude(email="").first():
        mail.send(mail.Letter(letter), user)
