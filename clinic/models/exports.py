"""An administrator's request for everything held on a patient, which a prosthetist meets."""

from django.db import models

from clinic.models.base import Record
from clinic.models.patients import Patient
from clinic.models.users import User


class ExportRequest(Record):
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="export_requests")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Set once a prosthetist confirms that they have the export; until then it can be fetched again.
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["patient"], condition=models.Q(closed_by=None), name="one_open_export"
            )
        ]

    def __str__(self) -> str:
        return str(self.id)
