"""What the benchmarks do inside an installation, through the same services as its users."""

import time
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import connection
from django.test import Client

from clinic.consent.records import record_consent
from clinic.integration.tokens import issue_token
from clinic.models.clinics import Clinic
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.models.results import Day, Result, Walk
from clinic.models.users import User
from clinic.operations.job_runner import run_queued_jobs
from clinic.patients.periods import add_period
from clinic.patients.records import add_patient
from clinic.recordings.files import add_file
from clinic.reports.signing import sign_report
from clinic.runtime.storage import files_under
from tests.benchmarks.cloning import clone_patient

POLL_S = 0.5


def fill(patient_count, user_count, paths):
    """Returns the period whose report to open, and each user's headers for each role."""
    clinic = Clinic.objects.create(name="Benchmark", timezone="UTC")
    staff = add_users(clinic, "staff", user_count, is_prosthetist=True, is_administrator=True)
    integrators = add_users(clinic, "integrator", user_count, is_integrator=True)
    period = upload(staff[0], "P", paths)
    run_queued_jobs()
    sign_report(staff[0], period, "K3", "For the benchmark")
    clone_patient(patient_count - 1)
    tokens = [issue_token(user, name="Benchmark", scope="read") for user in integrators]
    return {
        "period": str(period.id),
        "staff": [{"Cookie": session_cookie(user)} for user in staff],
        "integrator": [{"Authorization": f"Token {token}"} for token in tokens],
    }


def queue_periods(count, paths):
    default_storage.bucket.create()
    clinic = Clinic.objects.create(name="Benchmark", timezone="UTC")
    (user,) = add_users(clinic, "staff", 1, is_prosthetist=True)
    for number in range(count):
        upload(user, f"P-{number}", paths)


def await_periods():
    """Returns when the last job ended, and how many bytes a period then holds in storage."""
    while Job.objects.filter(status__in=Job.UNFINISHED).exists():
        time.sleep(POLL_S)
    assert not Period.objects.exclude(status=Period.Status.READY).exists()
    period = Period.objects.first()
    raw_bytes = sum(file.size_bytes for file in period.files.all())
    return {
        "finished_s": Job.objects.latest("finished_at").finished_at.timestamp(),
        "raw_bytes": raw_bytes,
        "table_bytes": sum(map(default_storage.size, files_under(period.folder))) - raw_bytes,
        "row_bytes": _row_bytes() / Period.objects.count(),
    }


def _row_bytes():
    tables = [model._meta.db_table for model in (Result, Day, Walk)]
    with connection.cursor() as cursor:
        cursor.execute("SELECT sum(pg_total_relation_size(t)) FROM unnest(%s) t", [tables])
        return int(cursor.fetchone()[0])


def add_users(clinic, name, count, **roles):
    return [User.objects.create_user(f"{name}-{n}", clinic=clinic, **roles) for n in range(count)]


def upload(user, reference, paths):
    patient = add_patient(user, reference=reference)
    record_consent(user, patient, ["analysis", "sharing"])
    period = add_period(user, patient)
    for path in map(Path, paths):
        with path.open("rb") as content:
            file = UploadedFile(content, path.name, size=path.stat().st_size)
            add_file(user, period, file, hold_if_doubtful=False)
    return period


def session_cookie(user):
    client = Client()
    client.force_login(user)
    return f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
