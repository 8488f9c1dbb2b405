"""Who did what, and the record that an erasure leaves. Rows are only ever added."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from clinic.models.base import Record
from clinic.models.clinics import Clinic
from clinic.models.patients import Patient
from clinic.models.users import User


class AuditEvent(models.Model):
    """Erasure empties `patient`, `target` and `detail`; the database allows no other change."""

    class Channel(models.TextChoices):
        PAGE = "page", _("Page")
        API = "api", _("API")
        SYSTEM = "system", _("System")

    at = models.DateTimeField(default=timezone.now)
    # Empty for a failed sign-in to an account that does not exist.
    clinic = models.ForeignKey(Clinic, models.PROTECT, null=True, related_name="audit_events")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=64)
    patient = models.ForeignKey(Patient, models.SET_NULL, null=True, related_name="audit_events")
    target = models.CharField(max_length=128, blank=True)  # a kind of row, and its id
    detail = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    channel = models.CharField(max_length=8, choices=Channel, default=Channel.SYSTEM)
    route = models.CharField(max_length=128, blank=True)
    address = models.CharField(max_length=45, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["clinic", "-id"]),
            models.Index(fields=["clinic", "action"]),
        ]

    def __str__(self) -> str:
        return self.action


def recorded_actions(clinic: Clinic) -> list[str]:
    """In order. It hops along the index from each to the next, where DISTINCT reads every event."""
    first = "SELECT min(action) FROM clinic_auditevent WHERE clinic_id = %s"
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE seen(name) AS (SELECT ({first}) UNION ALL "
            f"SELECT ({first} AND action > name) FROM seen WHERE name IS NOT NULL) "
            "SELECT name FROM seen WHERE name IS NOT NULL",
            [clinic.id.hex] * 2,
        )
        return [name for (name,) in cursor.fetchall()]


class Erasure(Record):
    """That a patient was erased. Its id is the patient's: random, and known to integrators."""

    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="erasures")
    erased_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    was_shared = models.BooleanField()  # whether an integrator may hold a copy

    def __str__(self) -> str:
        return str(self.id)
