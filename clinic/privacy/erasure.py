"""Erasing a patient, so that only the fact of it is left."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from clinic import audit
from clinic.consent_rule import has_ever_consented
from clinic.models.audit import Erasure
from clinic.models.consent import Purpose
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.runtime.sqlite import empty_write_ahead_log
from clinic.runtime.storage import delete_folder, delete_folder_on_commit

SWEEP_FOR = timedelta(days=30)  # outlasts any job, upload or outage of the storage


@transaction.atomic
def erase_patient(user: User, patient: Patient) -> Erasure:
    """A running job loses its row, and with it the right to store anything."""
    patient = Patient.objects.select_for_update().get(id=patient.id)
    erasure = Erasure.objects.create(
        id=patient.id,
        clinic_id=patient.clinic_id,
        erased_by=user,
        was_shared=has_ever_consented(patient, Purpose.SHARING),
    )
    # Who did what, and when, stays; to whom does not.
    patient.audit_events.update(patient=None, target="", detail={})
    delete_folder_on_commit(patient.folder)
    patient.delete()
    audit.record(user, "patient.erased", target=erasure)
    transaction.on_commit(empty_write_ahead_log, robust=True)
    return erasure


def sweep_after_erasures() -> None:
    """Delete whatever a worker was writing at that moment, or the storage failed to delete."""
    for erasure in Erasure.objects.filter(created_at__gt=timezone.now() - SWEEP_FOR):
        delete_folder(Patient(id=erasure.id).folder)
