"""Fills a clinic with the largest things that one request may have to show."""

from dataclasses import replace
from datetime import timedelta
from itertools import cycle, islice

from django.db import transaction
from django.utils import timezone

from analytics.core import DAY_S
from analytics.results import Strides, Timeline
from clinic.analysis.results import load_analysis, prepare_result, store_result, stored_result
from clinic.models.audit import AuditEvent
from clinic.models.clinics import Clinic
from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.operations.job_runner import run_queued_jobs
from tests.benchmarks.clinics import add_users, upload
from tests.benchmarks.recordings import DAYS

AUDIT_EVENTS = 1_000_000
EVENTS_A_BATCH = 10_000
EVENT_KINDS = [
    *[{"action": "patient.listed", "route": "patients"}] * 6,
    *[{"action": "patient.viewed", "route": "report"}] * 3,
    {"action": "day.excluded", "route": "day-exclude", "target": "period 1", "detail": {"day": 3}},
]


def fill(paths):
    """Returns the id of each period, by what it holds."""
    clinic = Clinic.objects.create(name="Benchmark", timezone="Europe/London")
    users = add_users(clinic, "staff", 20, is_prosthetist=True, is_administrator=True)
    fortnight = upload(users[0], "Fortnight", paths)
    run_queued_jobs()
    periods = {
        "fortnight": fortnight,
        "140 days": _repeated(fortnight, 10, upload(users[0], "Long", [])),
        "10 files": _being_read(fortnight, 10, upload(users[0], "Few", [])),
        "1,000 files": _being_read(fortnight, 1000, upload(users[0], "Many", [])),
    }
    _add_events(clinic, users)
    return {name: str(period.id) for name, period in periods.items()}


def _repeated(fortnight, count, period):
    """Give a period the fortnight's tables, end to end."""
    analysis = load_analysis(stored_result(fortnight))
    strides, timeline = analysis.strides, analysis.timeline
    length_s = min(timeline.end_s[-1], DAYS * DAY_S)
    shifts = [(n * length_s, n * strides.bout[-1]) for n in range(count)]
    repeated = replace(
        analysis,
        strides=Strides.concatenate(
            [
                replace(strides, elapsed_s=strides.elapsed_s + by_s, bout=strides.bout + walks)
                for by_s, walks in shifts
            ]
        ),
        timeline=Timeline.concatenate(
            [
                replace(timeline, start_s=timeline.start_s + by_s, end_s=timeline.end_s + by_s)
                for by_s, _ in shifts
            ]
        ),
    )
    store_result(period, prepare_result(repeated, f"{period.folder}/result"))
    period.change(status=Period.Status.READY)
    return period


def _being_read(fortnight, count, period):
    """Give a period files, of which the last tenth are being read by a worker that never ends."""
    original, claimed_until = fortnight.files.first(), timezone.now() + timedelta(days=3650)
    files = [original.as_new(period=period, name=f"{n}.cwa", content="") for n in range(count)]
    jobs = [Job(kind=Job.Kind.READ, period=period, file=it, status=Job.Status.DONE) for it in files]
    for job in jobs[-count // 10 :]:
        job.status, job.heartbeat_at = Job.Status.RUNNING, claimed_until
        job.file.status = SensorFile.Status.WAITING
    SensorFile.objects.bulk_create(files)
    Job.objects.bulk_create(jobs)
    period.change(status=Period.Status.RUNNING)
    return period


@transaction.atomic
def _add_events(clinic, users):
    began = timezone.now() - timedelta(minutes=AUDIT_EVENTS)
    parts = zip(cycle(users), cycle(clinic.patients.all()), cycle(EVENT_KINDS))
    events = (
        AuditEvent(
            at=began + timedelta(minutes=n),
            clinic_id=clinic.id,
            user_id=user.id,
            patient_id=patient.id,
            channel=AuditEvent.Channel.PAGE,
            address="127.0.0.1",
            **kind,
        )
        for n, (user, patient, kind) in enumerate(parts)
    )
    for _ in range(AUDIT_EVENTS // EVENTS_A_BATCH):
        AuditEvent.objects.bulk_create(islice(events, EVENTS_A_BATCH))
