"""Adds to the audit trail. Each write records its change; a middleware records every read."""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db.models import Model

from clinic.models.audit import AuditEvent
from clinic.models.clinics import Clinic
from clinic.models.patients import Patient
from clinic.models.users import User

API_PREFIXES = ("/api/", "/fhir/")  # a request for anything else is on the channel of pages


@dataclass
class Visit:
    """One request: where it came from, and which patients its answer shows."""

    channel: str = AuditEvent.Channel.SYSTEM
    route: str = ""
    address: str = ""
    loaded: set[UUID] = field(default_factory=set)
    listed: set[UUID] | None = None  # unless the route says, all who were loaded
    viewed: set[UUID] = field(default_factory=set)
    recorded: set[UUID | None] = field(default_factory=set)  # by a write; None is no patient
    unread_body: str = ""  # the start of one that was refused before it was parsed

    def event(self, **fields: Any) -> AuditEvent:
        return AuditEvent(channel=self.channel, route=self.route, address=self.address, **fields)


current_visit: ContextVar[Visit | None] = ContextVar("current_visit", default=None)


def record(
    user: User | None,
    action: str,
    *,
    patient: Patient | None = None,
    target: Model | None = None,
    **detail: Any,
) -> AuditEvent:
    """Name the action `subject.verb`. Details are ids, counts and field names, never free text."""
    event = _event(user, action, patient, target, detail)
    event.save()
    return event


def record_each(user: User, action: str, rows: Iterable[Any]) -> None:
    """As `record`, in one query, for many patients or for rows that each have a `patient`."""
    about = ((row, None) if isinstance(row, Patient) else (row.patient, row) for row in rows)
    AuditEvent.objects.bulk_create(
        _event(user, action, patient, target, {}) for patient, target in about
    )


def _event(
    user: User | None, action: str, patient: Patient | None, target: Model | None, detail: Any
) -> AuditEvent:
    visit = current_visit.get() or Visit()
    event = visit.event(
        clinic_id=_clinic_id(patient, user, target),
        user=user,
        action=action,
        patient=patient,
        target=f"{target._meta.model_name} {target.pk}" if target else "",
        detail=detail,
    )
    visit.recorded.add(event.patient_id)
    return event


def note_viewed(*patient_ids: UUID) -> None:
    """Note that the answer, if it is given, shows these patients' records or results."""
    if visit := current_visit.get():
        visit.viewed.update(patient_ids)


def note_listed(patient_ids: Iterable[UUID]) -> None:
    """Note exactly who is in the answer, for a route that loads more rows than it shows."""
    if visit := current_visit.get():
        visit.listed = set(patient_ids)


def note_unread_body(start: bytes) -> None:
    """Keep what a refused request sent until it ends, to learn whose record it asked for."""
    if visit := current_visit.get():
        visit.unread_body = start.decode(errors="replace")


def patient_id_of(row: Any) -> UUID:
    """For a patient, a row of theirs, or a row of one of their periods."""
    if isinstance(row, Patient):
        return row.id
    return row.patient_id if hasattr(row, "patient_id") else row.period.patient_id


def _clinic_id(*rows: Model | None) -> UUID | None:
    for row in rows:
        if clinic_id := row.id if isinstance(row, Clinic) else getattr(row, "clinic_id", None):
            return clinic_id
    return None
