"""Terrain and aid models that a clinic trained itself."""

from django.db import models

from clinic.models.base import Record
from clinic.models.clinics import Clinic


class InstalledModel(Record):
    clinic = models.ForeignKey(Clinic, models.CASCADE, related_name="installed_models")
    content = models.FileField(max_length=255)
    terrain_version = models.CharField(max_length=64)
    aid_version = models.CharField(max_length=64)
    in_use = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["clinic"], condition=models.Q(in_use=True), name="one_model_in_use"
            )
        ]

    def __str__(self) -> str:
        return self.terrain_version
