"""An e-mail that has yet to be sent. Its text, and any link in it, are made as it goes."""

from django.db import models

from clinic.models.base import Outgoing
from clinic.models.users import User


class Letter(Outgoing):
    class Kind(models.TextChoices):
        INVITATION = "invitation"
        PASSWORD_RESET = "password_reset"
        SIGN_IN_CHANGED = "sign_in_changed"

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=32, choices=Kind)

    def __str__(self) -> str:
        return str(self.id)
