"""Tells the errors that an operator can mend from those that are faults of the code."""

import time
from dataclasses import dataclass
from http import HTTPStatus

from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext as _

from clinic.runtime.disk import is_disk_full
from clinic.runtime.storage import DATABASE_LOST

RETRY_AFTER_S = 30
REMEMBERED_S = 60


class KeyChangedError(ImproperlyConfigured):
    def __init__(self) -> None:
        super().__init__("SECRET_KEY has changed: put the earlier one in SECRET_KEY_FALLBACKS.")


@dataclass(frozen=True)
class Outage:
    """What to answer in place of a 500: a code for programs, and an explanation for people."""

    status: HTTPStatus
    code: str
    explanation: str


class DatabaseSpace:
    """Postgres does not tell its free space, so each process remembers when a write found none."""

    full_until_s = 0.0

    @classmethod
    def was_full_lately(cls) -> bool:
        return time.monotonic() < cls.full_until_s


def outage_behind(error: BaseException) -> Outage | None:
    if is_disk_full(error):
        if isinstance(error, DATABASE_LOST):
            DatabaseSpace.full_until_s = time.monotonic() + REMEMBERED_S
        explanation = _("The server's disk is full. Try again once it has room.")
        return Outage(HTTPStatus.INSUFFICIENT_STORAGE, "disk_full", explanation)
    if isinstance(error, DATABASE_LOST):
        explanation = _("The database is busy, or cannot be reached. Try again in a minute.")
        return Outage(HTTPStatus.SERVICE_UNAVAILABLE, "database_unavailable", explanation)
    if isinstance(error, KeyChangedError):
        explanation = _(
            "Your authenticator cannot be checked, because the server's secret key has changed. "
            "Whoever runs Kstride can put the key back, or an administrator can remove your "
            "authenticator."
        )
        return Outage(HTTPStatus.SERVICE_UNAVAILABLE, "key_changed", explanation)
    return None
