"""Whether the mail server takes Kstride's e-mail: how the last sending went, and a trial."""

import re
import smtplib
import ssl
from dataclasses import dataclass
from datetime import datetime
from email.utils import parseaddr

from django.conf import settings
from django.core.cache import cache
from django.core.mail import get_connection
from django.core.mail.backends.smtp import EmailBackend
from django.utils import timezone

NOTE = "mail:last-sending:1"
TRIAL_TIMEOUT_S = 10
# SMTP's errors are OSErrors. A ValueError is for an address or password that cannot be encoded.
MAIL_ERRORS = (OSError, ValueError)
ADDRESS = re.compile(r"\S+@\S+")
NO_SUCH_ADDRESS = re.compile(r"\b5\.1\.([123]|10)\b")  # the status codes of RFC 3463 and 7505


@dataclass(frozen=True)
class Sending:
    at: datetime
    fault: str  # for an operator; empty if the server took the message


def note_sending(fault: str = "") -> None:
    cache.set(NOTE, (timezone.now(), fault), timeout=None)


def last_sending() -> Sending | None:
    note = cache.get(NOTE)
    return Sending(*note) if note else None


def try_server(recipient: str) -> bool:
    """Go through a sending up to the message itself. False if EMAIL_URL names no server."""
    backend = get_connection(timeout=TRIAL_TIMEOUT_S)
    if not isinstance(backend, EmailBackend):
        return False
    sender = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    with backend:
        server = backend.connection
        assert server
        server.ehlo_or_helo_if_needed()
        code, words = server.mail(sender)
        if code >= 400:
            raise smtplib.SMTPSenderRefused(code, words, sender)
        code, words = server.rcpt(recipient or sender)
        if code >= 400:
            raise smtplib.SMTPRecipientsRefused({recipient: (code, words)})
    return True


def is_mistyped_address(error: Exception) -> bool:
    """Whether the server knows of no such recipient, which says nothing against the server."""
    is_refusal = isinstance(error, smtplib.SMTPRecipientsRefused)
    return is_refusal and bool(NO_SUCH_ADDRESS.search(str(error)))


def describe_failure(error: Exception) -> str:
    """What went wrong and what to change, with no one's address."""
    match error:
        case smtplib.SMTPAuthenticationError():
            return _refusal("the sign-in", *error.args[:2], "the user and password in EMAIL_URL")
        case smtplib.SMTPSenderRefused():
            return _refusal("the sender", *error.args[:2], "EMAIL_FROM, and the user in EMAIL_URL")
        case smtplib.SMTPRecipientsRefused():
            code, words = next(iter(error.recipients.values()))
            return _refusal("the recipient", code, words, "the address, and that Kstride may relay")
        case smtplib.SMTPResponseException():
            return _refusal("the message", *error.args[:2], "the mail server's own log")
        case ssl.SSLCertVerificationError():
            return (
                f"The mail server's certificate is not trusted ({error.verify_message}). "
                "Set SSL_CERT_FILE to the hospital's authority."
            )
        case ssl.SSLError() | smtplib.SMTPNotSupportedError():
            return "The mail server lacks this kind of TLS or sign-in. Check EMAIL_URL's scheme."
        case ValueError():
            return "An address or password cannot be sent. Check EMAIL_FROM and EMAIL_URL."
    cause = getattr(error, "strerror", None) or type(error).__name__
    return f"The mail server does not answer ({cause}). Set EMAIL_URL to one that does."


def _refusal(what: str, code: int, words: bytes | str, check: str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"The mail server refused {what} ({code} {ADDRESS.sub('…', text)[:200]}). Check {check}."
