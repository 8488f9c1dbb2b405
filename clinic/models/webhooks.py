"""Where a clinic's events are sent, and the log of what was sent."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from clinic.models.base import Outgoing, Record
from clinic.models.clinics import Clinic
from clinic.models.patients import Patient


class Event(models.TextChoices):
    REPORT_READY = "report.ready", _("Report ready")
    REPORT_SIGNED = "report.signed", _("Report signed")
    ANALYSIS_FAILED = "analysis.failed", _("Analysis failed")
    CONSENT_WITHDRAWN = "consent.withdrawn", _("Consent withdrawn")
    CONSENT_EXPIRED = "consent.expired", _("Consent expired")


class Webhook(Record):
    clinic = models.ForeignKey(Clinic, models.CASCADE, related_name="webhooks")
    url = models.CharField(_("address"), max_length=500)
    events = models.JSONField()
    secret = models.CharField(max_length=64)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return str(self.id)


class Delivery(Outgoing):
    """One event for one webhook."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        FAILED = "failed", _("Given up")
        CANCELLED = "cancelled", _("Cancelled")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="+")
    event = models.CharField(max_length=32, choices=Event)
    ids = models.JSONField()
    status = models.CharField(max_length=16, choices=Status, default=Status.PENDING)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["status", "due_at"])]

    def __str__(self) -> str:
        return str(self.id)


class Attempt(Record):
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="log")
    outcome = models.CharField(max_length=200)  # in our words: a receiver's reply is never kept

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.outcome
