"""Queues and sends e-mail to the people who have accounts, and retries what fails."""

import logging
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation

from clinic.accounts import mail_server
from clinic.common.task_messages import Task, wake_on_commit
from clinic.models.letters import Letter
from clinic.models.users import User

logger = logging.getLogger(__name__)

RETRY_WAITS = tuple(timedelta(minutes=m) for m in (1, 5, 15, 60, 120, 240))


def queue(kind: Letter.Kind, user: User) -> None:
    Letter.objects.create(kind=kind, user=user)
    wake_on_commit(Task.SEND_LETTERS)


def send_due() -> None:
    due = Letter.objects.filter(due_at__lte=timezone.now()).select_related("user__clinic")
    for letter in due.order_by("due_at"):
        if not letter.claim():
            continue
        try:
            _send(letter)
        except mail_server.MAIL_ERRORS as error:
            _retry_later(letter, error)
            if not isinstance(error, SMTPRecipientsRefused):
                return  # a dead server costs each run one timeout, however much waits for it
        else:
            letter.delete()


def is_invitation_unsent(user: User) -> bool:
    return Letter.objects.filter(user=user, kind=Letter.Kind.INVITATION).exists()


def password_link(user: User) -> str:
    """It works once, and for PASSWORD_RESET_TIMEOUT."""
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=key)


def _send(letter: Letter) -> None:
    """A template's first line is the subject."""
    user = letter.user
    if not (user.is_active and user.email):
        return
    context = {"user": user, "site": settings.SITE_URL, "link": lambda: password_link(user)}
    with translation.override(user.clinic.language):
        text = render_to_string(f"mail/{letter.kind}.txt", context)
    subject, body = text.strip().split("\n", maxsplit=1)
    send_mail(subject, body.strip(), None, [user.email])
    mail_server.note_sending()


def _retry_later(letter: Letter, error: Exception) -> None:
    fault = mail_server.describe_failure(error)
    if not mail_server.is_mistyped_address(error):
        mail_server.note_sending(fault)
    if letter.attempts > len(RETRY_WAITS):
        logger.error("The %s for user %s is given up. %s", letter.kind, letter.user_id, fault)
        letter.delete()
    else:
        logger.warning("The %s for user %s was not sent. %s", letter.kind, letter.user_id, fault)
        letter.change(due_at=timezone.now() + RETRY_WAITS[letter.attempts - 1])
