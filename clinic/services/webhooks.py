"""A clinic's webhooks, and the announcing of events to them."""

import base64
import secrets
from contextlib import suppress
from uuid import UUID

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError
from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from clinic.celery import app
from clinic.models.consent import Purpose
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.models.webhooks import Delivery, Event, Webhook
from clinic.services import audit
from clinic.services.consent_rule import has_consent

SECRET_PREFIX = "whsec_"  # as the Standard Webhooks libraries expect
SECRET_BYTES = 32
DEFAULT_PORTS = {"https": 443, "http": 80}


def announce(event: str, patient: Patient, **ids: UUID | str) -> None:
    """Queue an event in the caller's transaction, so that it is sent only if that commits."""
    event = Event(event)
    webhooks = [w for w in Webhook.objects.filter(clinic_id=patient.clinic_id) if event in w.events]
    if not webhooks or not may_announce(event, patient):
        return
    named = {name.removesuffix("_id"): str(UUID(str(value))) for name, value in ids.items()}
    named["patient"] = str(patient.id)
    Delivery.objects.bulk_create(
        Delivery(webhook=webhook, patient=patient, event=event, ids=named, due_at=timezone.now())
        for webhook in webhooks
    )
    transaction.on_commit(_wake_worker, robust=True)


def may_announce(event: str, patient: Patient) -> bool:
    """A receiver is an integrator. It hears of a withdrawal if it could hold a copy."""
    if event == Event.CONSENT_WITHDRAWN:
        return patient.consents.filter(sharing=True).exists()
    return has_consent(patient, Purpose.SHARING)


@transaction.atomic
def add_webhook(user: User, url: str, events: list[str]) -> Webhook:
    if not is_allowed(url):
        message = _("The operator has not allowed webhooks to this address.")
        raise ValidationError({"url": message})
    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(SECRET_BYTES)).decode()
    webhook = Webhook(clinic=user.clinic, url=url, events=[Event(e) for e in events], secret=secret)
    webhook.full_clean()
    webhook.save()
    audit.record(user, "webhook.added", target=webhook, host=parse_url(url).host)
    return webhook


@transaction.atomic
def remove_webhook(user: User, webhook: Webhook) -> None:
    audit.record(user, "webhook.removed", target=webhook)
    webhook.delete()


@transaction.atomic
def send_again(user: User, delivery: Delivery) -> None:
    delivery.change(status=Delivery.Status.PENDING, due_at=timezone.now())
    audit.record(user, "webhook.resent", patient=delivery.patient, target=delivery)
    transaction.on_commit(_wake_worker, robust=True)


def is_allowed(url: str) -> bool:
    """Scheme, host and port must all match an entry; a bare host stands for HTTPS."""
    allowed = {_origin(e if "://" in e else f"https://{e}") for e in settings.WEBHOOK_HOSTS}
    return _origin(url) in allowed - {None}


def _origin(url: str) -> tuple[str, str, int] | None:
    # The parser that sends the request, so that both read the same host from an odd address.
    try:
        parts = parse_url(url)
    except LocationParseError:
        return None
    if parts.scheme not in DEFAULT_PORTS or not parts.host or parts.auth is not None:
        return None
    port = DEFAULT_PORTS[parts.scheme] if parts.port is None else parts.port
    return parts.scheme, parts.host, port


def _wake_worker() -> None:
    # With the broker down, the scheduler finds the delivery once it is back.
    with suppress(OperationalError):
        app.send_task("clinic.tasks.webhooks.send_due")
