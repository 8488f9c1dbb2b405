"""What a patient agreed to, and on which wording. None of these rows is ever edited."""

from datetime import timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from clinic.models.base import Record, validate_year
from clinic.models.clinics import Clinic
from clinic.models.patients import Patient
from clinic.models.users import User

EXPIRY_NOTICE = timedelta(days=30)  # long enough to renew at the patient's next visit


class Purpose(models.TextChoices):
    ANALYSIS = "analysis", _("Analysis")
    SHARING = "sharing", _("Sharing")
    RESEARCH = "research", _("Research")


class ConsentForm(Record):
    """One version of the wording that a clinic puts before its patients."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="consent_forms")
    version = models.PositiveIntegerField()
    introduction = models.TextField(_("introduction"), max_length=10_000)
    analysis = models.TextField(_("what agreeing to analysis means"), max_length=2_000)
    sharing = models.TextField(_("what agreeing to sharing means"), max_length=2_000)
    research = models.TextField(_("what agreeing to research means"), max_length=2_000)

    class Meta:
        ordering = ["-version"]
        constraints = [
            models.UniqueConstraint(fields=["clinic", "version"], name="one_form_a_version")
        ]

    def __str__(self) -> str:
        return _("Version %(version)d") % {"version": self.version}

    @property
    def clauses(self) -> list[tuple[Purpose, str]]:
        return [(purpose, getattr(self, purpose)) for purpose in Purpose]


class Consent(Record):
    """All that a patient agrees to from now on. With no purposes, it is a withdrawal.

    A patient's records form a chain, and only the last one counts.
    """

    class Giver(models.TextChoices):
        PATIENT = "patient", _("The patient")
        REPRESENTATIVE = "representative", _("A representative")

    class Status(models.TextChoices):
        ACTIVE = "active", _("In force")
        EXPIRED = "expired", _("Expired")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        REPLACED = "replaced", _("Replaced")

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="consents")
    replaces = models.OneToOneField("self", models.CASCADE, null=True, related_name="replacement")
    form = models.ForeignKey(ConsentForm, models.PROTECT, related_name="consents")
    analysis = models.BooleanField(default=False)
    sharing = models.BooleanField(default=False)
    research = models.BooleanField(default=False)
    given_by = models.CharField(_("given by"), max_length=16, choices=Giver, default=Giver.PATIENT)
    representative = models.CharField(
        _("representative"),
        max_length=200,
        blank=True,
        help_text=_("Their name, and their relation to the patient."),
    )
    taken_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_on = models.DateField(_("date"), validators=[validate_year])
    expires_on = models.DateField(
        _("valid until"), null=True, blank=True, validators=[validate_year]
    )
    # The end of that day at the clinic, fixed here so that no later setting can move it.
    expires_at = models.DateTimeField(null=True, editable=False)
    scan = models.FileField(max_length=255, blank=True)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["expires_at"]), models.Index(fields=["created_at", "id"])]
        constraints = [
            models.UniqueConstraint(
                fields=["patient"], condition=models.Q(replaces=None), name="one_first_consent"
            )
        ]

    def __str__(self) -> str:
        return str(self.id)

    @property
    def purposes(self) -> list[Purpose]:
        return [purpose for purpose in Purpose if getattr(self, purpose)]

    @property
    def is_withdrawal(self) -> bool:
        return not self.purposes

    @property
    def status(self) -> Status:
        """In a list, select `replacement` with the rows."""
        replacement: Consent | None = getattr(self, "replacement", None)
        if self.is_withdrawal or (replacement and replacement.is_withdrawal):
            return self.Status.WITHDRAWN
        if replacement:
            return self.Status.REPLACED
        if self.expires_at and self.expires_at <= timezone.now():
            return self.Status.EXPIRED
        return self.Status.ACTIVE

    @property
    def expires_soon(self) -> bool:
        if self.status != self.Status.ACTIVE or not self.expires_at:
            return False
        return self.expires_at <= timezone.now() + EXPIRY_NOTICE
