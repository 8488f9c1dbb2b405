"""Fills a database with something of every kind. Run it with `kstride manage shell`.

`make_release.py` stores what it writes under tests/system/releases. The first patient holds what
every release has stored, and the second what came with 0.2.0.
"""

from datetime import date, timedelta
from io import BytesIO

from allauth.mfa.totp.internal.auth import TOTP
from django.apps import apps
from django.core.files.base import ContentFile
from PIL import Image

from analytics.readers import ColumnMapping, ReadOptions
from analytics.simulation.recording import SimulatedRecording
from analytics.simulation.script import Fall, Stand, Walk
from analytics.simulation.sensor import Sensor
from clinic.accounts import mail
from clinic.accounts.logos import read_logo, set_logo
from clinic.analysis.installed_models import install_model
from clinic.calibration.walks import give_recording, save_taps, start_walk
from clinic.consent.records import record_consent
from clinic.demo.accounts import create_accounts
from clinic.integration.idempotency import Created, create_once
from clinic.integration.webhook_delivery import send_due
from clinic.models.letters import Letter
from clinic.models.users import User
from clinic.models.webhooks import Event, Webhook
from clinic.operations.job_runner import run_queued_jobs
from clinic.outcomes.own_levels import record_own_level
from clinic.patients.loans import lend_sensor
from clinic.patients.periods import add_period
from clinic.patients.prostheses import add_prosthesis, remove_prosthesis
from clinic.patients.records import add_patient
from clinic.privacy.erasure import erase_patient
from clinic.privacy.export import request_export
from clinic.recordings.files import add_file, answer_question
from clinic.reports.assessments import add_visit, save_assessment
from clinic.reports.cases import save_case
from clinic.reports.content import DailyGoal
from clinic.reports.corrections.writes import add_correction, add_observation
from clinic.reports.diary.entries import fall_questions, save_diary
from clinic.reports.exclusions import exclude_day
from clinic.reports.signing import sign_report
from clinic.reports.trials.signing import sign_trial
from clinic.sensor_checks.checks import start_check
from tests.analytics.personal.courses import course
from tests.clinic.calibration.walks import PROSTHESIS, upload_of
from tests.clinic.common.write_preparations import NEXT_DAY, model_file
from tests.recordings import START, STEPS, STRIDES, as_csv, short_walk, walk_upload

DAY = START.date()


def fill_administration(administrator):
    administrator.clinic.change(address="1 Simulated Street", telephone="0100 000000")
    picture = BytesIO()
    Image.new("RGB", (60, 18), "navy").save(picture, "PNG")
    set_logo(administrator, read_logo(picture))
    install_model(administrator, model_file())
    TOTP.activate(administrator, "ONLYFORTESTS2345")
    mail.queue(Letter.Kind.SIGN_IN_CHANGED, administrator)
    # No WEBHOOK_HOSTS allows it, so its log says that nothing was sent.
    url = "https://ehr.example.org/"
    Webhook.objects.create(clinic=administrator.clinic, url=url, events=Event.values)


def fill_first_patient(user):
    patient = add_patient(user, reference="N-001", name="Simulated 测试", side="left")
    record_consent(user, patient, ["analysis", "sharing"], scan=ContentFile(b"%PDF-1.7 a scan"))
    walk = start_walk(user, patient, PROSTHESIS)
    save_taps(user, walk, course().phone_taps, revision=1, first_tap_ms=0)
    walk.refresh_from_db()
    give_recording(user, walk, upload_of(course()))
    run_queued_jobs()
    period = add_period(user, patient, prosthesis=PROSTHESIS)
    add_file(user, period, walk_upload("simulated.csv"))
    run_queued_jobs()
    exclude_day(user, period, 1, "A fall")
    save_assessment(user, period, amp_pro=37, notes="Two\nlines")
    sign_report(user, period, "K2", "From the clinic's own tests")


def add_period_with_a_fall(user, patient):
    """Its columns have to be described, and its second day is spent on another prosthesis."""
    script = [Stand(10), Walk(strides=STRIDES), Fall(15), Walk(strides=STRIDES)]
    samples = SimulatedRecording(script, sensor=Sensor(rate_hz=50)).samples
    period = add_period(user, patient, prosthesis="Knee")
    file = add_file(user, period, ContentFile(as_csv(samples, header="t,a,b,c,d,e,f"), "fall.csv"))
    run_queued_jobs()
    file.refresh_from_db()
    columns = ColumnMapping(time="t", acc=("a", "b", "c"), gyro=("d", "e", "f"))
    answer_question(user, file, ReadOptions(columns=columns, acc_unit="m/s2", gyro_unit="deg/s"))
    standing = as_csv(short_walk()[:200], NEXT_DAY)
    add_file(user, period, ContentFile(standing, "standing.csv"))
    blade = add_period(user, patient, prosthesis="Blade")
    add_file(user, blade, walk_upload("blade.csv", start=NEXT_DAY, seed=1))
    run_queued_jobs()
    return patient.periods.get(id=period.id)


def fill_second_patient(user, administrator):
    patient = add_patient(user, reference="N-002", name="Simulated too", payer_number="P-2")
    record_consent(user, patient, ["analysis", "sharing", "research"])
    create_once(user, "a key", "a request", lambda: Created(patient.id, patient.id))
    add_prosthesis(user, patient, name="Knee", amputation_level="transfemoral", foot="Carbon")
    remove_prosthesis(user, add_prosthesis(user, patient, name="A mistake"))
    start_check(user, patient, walk_upload(seed=2), "Knee", counted_steps=STEPS, distance_m=40)
    period = add_period_with_a_fall(user, patient)
    lend_sensor(user, period, serial_number="S-1", lent_on=DAY, due_on=DAY + timedelta(days=14))
    record_own_level(user, period, "K3")
    answers = dict.fromkeys(fall_questions(period, period.result), True)
    save_diary(user, period, {DAY: {"falls": 1, "note": "Tripped"}}, answers, falls_past_year=2)
    add_correction(user, period, "not_stairs", "A bungalow")
    start = START.replace(tzinfo=patient.zone)
    add_correction(user, period, "ignore", "Being fitted", start, start + timedelta(seconds=5))
    add_observation(user, period, "low_barriers", "Took the kerb", DAY)
    goal = DailyGoal(text="To the shops", measure="steps", target=100)
    save_assessment(user, period, [goal], date=DAY, l_test_s=28.5)
    save_case(user, period, component="A knee", weight_kg=82)
    visit = add_visit(user, patient, date=date(2025, 1, 6), prosthesis="Old knee", l_test_s=35)
    sign_report(user, period, "K3", "On potential", credentials="simulated signer")
    sign_trial(user, patient, [visit.id, period.id], "A knee", "A gain")
    request_export(administrator, patient)


create_accounts()
prosthetist, administrator = map(User.objects.get_by_natural_key, ("prosthetist", "administrator"))
fill_administration(administrator)
fill_first_patient(prosthetist)
fill_second_patient(prosthetist, administrator)
erase_patient(administrator, add_patient(prosthetist, reference="N-003"))
send_due()

empty = [it for it in apps.get_app_config("clinic").get_models() if not it._base_manager.exists()]
assert not empty, f"Give these tables a row: {empty}"
