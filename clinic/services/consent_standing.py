"""Patients whose consent needs an administrator's attention."""

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from clinic.models.consent import EXPIRY_NOTICE, Purpose
from clinic.models.patients import Patient
from clinic.services.consent_rule import last_records


def by_standing(patients: QuerySet[Patient]) -> dict[str, QuerySet[Patient]]:
    def whose_last_record(**conditions: object) -> QuerySet[Patient]:
        return patients.filter(Exists(last_records().filter(patient=OuterRef("pk"), **conditions)))

    now = timezone.now()
    return {
        "missing": patients.filter(consents=None),
        "expiring": whose_last_record(expires_at__gt=now, expires_at__lte=now + EXPIRY_NOTICE),
        "expired": whose_last_record(expires_at__lte=now),
        "withdrawn": whose_last_record(**dict.fromkeys(Purpose.values, False)),
    }
