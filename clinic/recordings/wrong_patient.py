"""Flags a file that may be another patient's: by its dates, its sensor, or their copy of it."""

import hashlib
from collections.abc import Iterator
from datetime import date, timedelta
from uuid import UUID

from django.db import connection
from django.db.models import Min
from django.utils.formats import date_format
from django.utils.timezone import localdate

from analytics.core import gettext as _
from clinic.models.files import Fingerprint, SensorFile
from clinic.models.periods import Period

READ_STATUSES = (SensorFile.Status.READ, SensorFile.Status.NEEDS_CONFIRMING)


def take_fingerprints(file: SensorFile) -> None:
    """Note a file's bytes and each recording in it, so that a copy is known even in a zip."""
    _take_turns(file.period.patient.clinic_id)
    digests = {file.sha256} - {""}
    for info in file.recordings:
        own_start = None if info["start_was_given"] else info["first_timestamp"]
        facts = [own_start, info["sample_count"], *(f"{g:z.6f}" for g in info["mean_acc_g"])]
        digests.add(hashlib.sha256(repr(facts).encode()).hexdigest())
    for digest in digests:
        Fingerprint.objects.get_or_create(file=file, digest=digest)


def _take_turns(clinic_id: UUID) -> None:
    """Of two copies that are read at once, the second must see the first.

    SQLite has one writer anyway. The clinic's row lock would deadlock with a form that holds it
    and waits for this patient's.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [clinic_id.int >> 65])


def check_for_wrong_patient(file: SensorFile, period: Period) -> None:
    """Record the doubts about a file that has been read, and hold it back if it must wait."""
    before = file.doubts, file.status
    of_dates = _outside_period(file, period) or _before_loan(file, period)
    file.doubts = of_dates + _other_sensor(file, period) + _held_elsewhere(file, period)
    held = file.is_doubtful and file.hold_if_doubtful
    status = SensorFile.Status.NEEDS_CONFIRMING if held else SensorFile.Status.READ
    if (file.doubts, status) != before:
        file.change(doubts=file.doubts, status=status)


def recheck_for_wrong_patient(period: Period) -> None:
    """Check each file again, for the period's new dates or loans. Call inside `changing_report`."""
    for file in period.files.filter(status__in=READ_STATUSES):
        check_for_wrong_patient(file, period)


def _outside_period(file: SensorFile, period: Period) -> list[str]:
    # Reaching past either end is usual: a sensor is started early, and comes back by post.
    for first, last in _dates_recorded(file, period.patient.day_start_hour):
        if last < (period.first_date or date.min) or first > (period.last_date or date.max):
            message = _("It was recorded from %(first)s to %(last)s, outside this period's dates.")
            return [message % {"first": date_format(first), "last": date_format(last)}]
    return []


def _before_loan(file: SensorFile, period: Period) -> list[str]:
    """The last wearer's files may still be on the sensor. A period's own first date overrules."""
    # A loan entered on the day of the upload may only have kept the form's default, today.
    loans = period.loans.filter(lent_on__lt=_uploaded_on(file, period))
    if period.first_date or not (lent_on := loans.aggregate(first=Min("lent_on"))["first"]):
        return []
    for first, last in _dates_recorded(file, day_start_hour=0):
        if last < lent_on:
            message = _("It was recorded from %(first)s to %(last)s, before the sensor was lent.")
            return [message % {"first": date_format(first), "last": date_format(last)}]
    return []


def _dates_recorded(file: SensorFile, day_start_hour: int) -> Iterator[tuple[date, date]]:
    """The first and last day of each of the file's recordings that has a clock."""
    for info in file.infos:
        if info.first_timestamp:
            began = info.first_timestamp - timedelta(hours=day_start_hour)
            yield began.date(), (began + timedelta(seconds=info.duration_s)).date()


def _uploaded_on(file: SensorFile, period: Period) -> date:
    return localdate(file.created_at, period.patient.clinic.zone)


def _other_sensor(file: SensorFile, period: Period) -> list[str]:
    # A sensor that was lent after the upload, to replace another, says nothing of this file.
    loans = list(period.loans.filter(lent_on__lte=_uploaded_on(file, period)))
    for stated in filter(None, (info.serial_number for info in file.infos)):
        if loans and not any(loan.is_of(stated) for loan in loans):
            message = _("It is from sensor %(stated)s, but the patient was lent sensor %(lent)s.")
            lent = ", ".join(dict.fromkeys(loan.serial_number for loan in loans))
            return [message % {"stated": stated, "lent": lent}]
    return []


def _held_elsewhere(file: SensorFile, period: Period) -> list[str]:
    # The other patient is not named: this sentence is stored, and outlives their erasure.
    return [_("Another patient already has this file.")] if copies_elsewhere(file, period) else []


def copies_elsewhere(file: SensorFile, period: Period) -> list[SensorFile]:
    """The files of the clinic's other patients that held one of this file's recordings first.

    A later copy casts no doubt on the first, however often that is read again.
    """
    first_read_at = file.fingerprints.aggregate(first=Min("created_at"))["first"]
    if first_read_at is None:
        return []
    earlier = Fingerprint.objects.filter(
        digest__in=file.fingerprints.values("digest"), created_at__lt=first_read_at
    )
    copies = SensorFile.objects.filter(
        id__in=earlier.values("file"), period__patient__clinic=period.patient.clinic_id
    )
    return list(copies.exclude(period__patient=period.patient).select_related("period__patient"))
