"""What has changed since a moment, and what has gone, so that a copy can be kept exact.

A row can change for its reader without being written: consent begins, ends or expires. Such times
are worked out from the consent records at each read, so that no scheduled task can miss one.
"""

from datetime import datetime, timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import Case, Exists, F, OuterRef, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest
from django.utils import timezone

from clinic.access import clinical_patients_for, patients_for
from clinic.models.audit import Erasure
from clinic.models.consent import Consent, Purpose
from clinic.models.deletions import Deletion
from clinic.models.patients import Patient
from clinic.models.users import Role, User
from clinic.services.consent_rule import consented, last_records

# Covers hosts' clocks that differ, and a row that was stamped and then waited for SQLite's lock.
SYNC_OVERLAP = timedelta(minutes=1)


def changed_at(patient_ref: str, *other_times: Any) -> Greatest:
    """The latest of a row's own change, its patient's change of consent, and `other_times`."""
    times = (_consent_changed_at(patient_ref), *other_times)
    return Greatest("updated_at", *(Coalesce(time, "updated_at") for time in times))


def settled_until() -> datetime:
    """A time before which every change is already visible. Call it before reading the rows.

    A transaction stamps its rows long before it commits, so "now" would skip them for good.
    """
    if connection.vendor == "sqlite":
        with transaction.atomic():  # waits for the one writer that SQLite allows
            return timezone.now() - SYNC_OVERLAP
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_stat_clear_snapshot()")
        cursor.execute(
            "SELECT min(xact_start) FROM pg_stat_activity "
            "WHERE datname = current_database() AND backend_type = 'client backend'"
        )
        oldest_open: datetime | None = cursor.fetchone()[0]
    now = timezone.now()
    return min(oldest_open or now, now) - SYNC_OVERLAP


def removals_for(user: User) -> list[QuerySet[Any]]:
    """What the user could read and no longer can: `id`, `type`, `reason` and `changed_at`."""
    erased = Erasure.objects.filter(clinic_id=user.clinic_id)
    if not user.has_role(Role.PROSTHETIST, Role.ADMINISTRATOR):
        erased = erased.filter(was_shared=True)
    visible = clinical_patients_for(user)
    hidden = Patient.objects.filter(clinic_id=user.clinic_id).exclude(id__in=patients_for(user))
    deleted = Deletion.objects.filter(patient__in=visible)
    lapse = _consent_changed_at("pk")
    return [
        _removals(erased, Value("patient"), "erased", F("created_at")),
        _removals(_lapsed(hidden, Purpose.SHARING), Value("patient"), "consent_ended", lapse),
        _removals(_lapsed(visible, Purpose.ANALYSIS), Value("results"), "consent_ended", lapse),
        _removals(deleted, F("kind"), "deleted", F("created_at")),
    ]


def _removals(rows: QuerySet[Any], kind: Any, reason: str, time: Any) -> QuerySet[Any]:
    return rows.annotate(type=kind, reason=Value(reason), changed_at=time)


def _lapsed(patients: QuerySet[Patient], purpose: Purpose) -> QuerySet[Patient]:
    once_given = Consent.objects.filter(patient=OuterRef("pk"), **{purpose.value: True})
    return patients.filter(Exists(once_given)).exclude(consented(purpose))


def _consent_changed_at(patient_ref: str) -> Subquery:
    time = Case(When(expires_at__lte=timezone.now(), then="expires_at"), default="created_at")
    last = last_records().filter(patient=OuterRef(patient_ref)).order_by()
    return Subquery(last.annotate(time=time).values("time")[:1])
