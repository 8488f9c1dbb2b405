"""What the writes of `writes.py` are sent with, and changes that make a record ready for one."""

from datetime import timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.core.files.uploadedfile import SimpleUploadedFile

from analytics.classifiers.models import save_models, shipped_models
from analytics.readers import ReadOptions
from clinic.calibration.walks import give_recording, save_taps
from clinic.integration.tokens import issue_token
from clinic.models.users import User
from clinic.operations.job_runner import run_queued_jobs
from clinic.patients.periods import add_period
from clinic.recordings.files import add_file, answer_question
from clinic.recordings.uploads import begin_upload
from clinic.reports.exclusions import include_day
from clinic.sensor_checks.checks import start_check
from tests.analytics.personal.courses import course
from tests.clinic.calibration.walks import upload_of
from tests.clinic.sensor_checks.walks import MEASURED
from tests.recordings import START, walk_csv, walk_upload

WEBHOOK_HOST = "ehr.example.org"
NEXT_DAY = START + timedelta(days=1)
DAY = START.date().isoformat()
NOT_A_SLOPE = {"kind": "not_slope", "reason": "Lives on the flat"}
IGNORED_DAY = {"kind": "ignore", "reason": "Lent", "first_time": "00:00", "last_time": "23:59"} | {
    "first_day": DAY,
    "last_day": DAY,
}
SEEN = {"criterion": "varied_cadence", "note": "Hurried on request", "seen_on": DAY}


def second_file(record):
    record.file = add_file(record.user, record.period, walk_upload(start=NEXT_DAY))


def doubtful_file(record):
    record.file = add_file(record.user, record.period, walk_upload(start=NEXT_DAY.replace(month=4)))


def described_file(record):
    record.file = add_file(record.user, record.period, walk_upload(start=None, seed=1))
    answer_question(record.user, record.file, ReadOptions(start=NEXT_DAY))


def unfinished_upload(record):
    record.file = begin_upload(record.user, record.period, "more.csv", len(walk_csv(NEXT_DAY)))


def empty_period(record):
    record.period = add_period(record.user, record.patient)


def valid_day(record):
    include_day(record.user, record.period, 1)


def other_thresholds(record):
    record.user.clinic.change(thresholds={"min_valid_days": 4})


def tapped(record):
    save_taps(record.user, record.calibration, course().phone_taps, revision=1, first_tap_ms=0)
    record.calibration.refresh_from_db()


def fitted(record):
    tapped(record)
    give_recording(record.user, record.calibration, upload_of(course()))
    run_queued_jobs()


def checked(record):
    record.check = start_check(record.user, record.patient, walk_upload())


def measured_walk(record):
    return MEASURED | {"file": walk_upload(), "prosthesis": "Carbon foot"}


def patient_of(record):
    return {"patient": record.patient.id}


def integrator_s_token(record):
    owner = User.objects.create(username="sync", clinic=record.user.clinic, is_integrator=True)
    issue_token(owner, name="Sync")
    record.token = owner.tokens.get()


def file_with(**values):
    return lambda record: record.file.change(**values)


def model_file():
    with NamedTemporaryFile() as file:
        save_models(shipped_models(), Path(file.name))
        return SimpleUploadedFile("models.json", Path(file.name).read_bytes())


def invitation(address):
    return {"email": address, "roles": ["prosthetist"]}


def webhook(path):
    return {"url": f"https://{WEBHOOK_HOST}/{path}"}
