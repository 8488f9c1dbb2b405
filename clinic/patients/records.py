"""Adding patients and changing their details."""

from copy import copy
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from clinic import audit
from clinic.analysis.changes import changing_reports
from clinic.common.locks import lock_clinic
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.patients.lifetimes import check_years
from clinic.patients.prostheses import follow_patient


@transaction.atomic
def add_patient(user: User, **fields: Any) -> Patient:
    fields["timezone"] = fields.get("timezone") or user.clinic.timezone
    patient = Patient(clinic=user.clinic, **fields)
    validate_patient(patient)
    check_years(patient, ["date_of_birth"])
    _claim_reference(patient)
    patient.save()
    audit.record(user, "patient.added", patient=patient)
    follow_patient(user, patient)
    return patient


def update_patient(user: User, patient: Patient, **fields: Any) -> Patient:
    with changing_reports(patient) as patient:
        was = copy(patient)
        changed = sorted(name for name, value in fields.items() if getattr(patient, name) != value)
        for name in changed:
            setattr(patient, name, fields[name])
        validate_patient(patient)
        check_years(patient, changed)
        if "reference" in changed:
            _claim_reference(patient)
        patient.save()
        audit.record(user, "patient.changed", patient=patient, fields=changed)
        follow_patient(user, patient, was)
    return patient


def validate_patient(patient: Patient) -> None:
    """All but whether its record number is free. It makes no query."""
    patient.clean_fields(exclude=["clinic"])
    if patient.date_of_birth and patient.date_of_birth > patient.clinic.today():
        raise ValidationError({"date_of_birth": _("This date is in the future.")})


def _claim_reference(patient: Patient) -> None:
    # Two requests for one record number take turns, so that the second gets this message.
    lock_clinic(patient.clinic_id)
    others = patient.clinic.patients.exclude(id=patient.id)
    if others.filter(reference_key=patient.make_reference_key()).exists():
        raise ValidationError({"reference": _("Another patient already has this record number.")})
    patient.reference_repeat = 0
