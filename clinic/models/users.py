"""The people who sign in. One person can hold several roles."""

import uuid

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from clinic.models.clinics import Clinic


class Role(models.TextChoices):
    PROSTHETIST = "prosthetist", _("Prosthetist")
    ADMINISTRATOR = "administrator", _("Administrator")
    INTEGRATOR = "integrator", _("Integrator")


class User(AbstractUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    clinic = models.ForeignKey(Clinic, models.PROTECT, related_name="users")
    is_prosthetist = models.BooleanField(_("prosthetist"), default=False)
    is_administrator = models.BooleanField(_("administrator"), default=False)
    is_integrator = models.BooleanField(_("integrator"), default=False)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def has_role(self, *roles: Role) -> bool:
        return any(getattr(self, f"is_{role}") for role in roles)
