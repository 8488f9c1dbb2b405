"""Letters to the people who have accounts. A worker writes each one from its kind and an id."""

import logging
from enum import StrEnum

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from kombu.exceptions import OperationalError as BrokerError

from clinic.celery import app
from clinic.models.users import User

logger = logging.getLogger(__name__)


class Letter(StrEnum):
    INVITATION = "invitation"
    PASSWORD_RESET = "password_reset"
    SIGN_IN_CHANGED = "sign_in_changed"


def queue(letter: Letter, user: User) -> None:
    def publish() -> None:
        try:
            app.send_task("clinic.tasks.mail.send", [letter.value, str(user.id)])
        except BrokerError:
            logger.error("The broker cannot be reached: no %s goes to user %s.", letter, user.id)

    transaction.on_commit(publish)


def send(letter: Letter, user: User) -> None:
    """A template's first line is the subject."""
    context = {"user": user, "site": settings.SITE_URL, "link": lambda: password_link(user)}
    with translation.override(user.clinic.language):
        text = render_to_string(f"mail/{letter}.txt", context)
    subject, body = text.strip().split("\n", maxsplit=1)
    send_mail(subject, body.strip(), None, [user.email])


def password_link(user: User) -> str:
    """It works once, and for PASSWORD_RESET_TIMEOUT."""
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=key)
