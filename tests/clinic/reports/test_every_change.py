"""Every write, against a signature and against a withdrawal. The table is `common/writes.py`."""

from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import pytest
from django.contrib.messages import ERROR, get_messages
from django.db import transaction

from clinic.calibration.walks import start_walk
from clinic.consent.records import record_consent
from clinic.consent_rule import current_consent
from clinic.models.patients import Patient
from clinic.models.results import Result
from clinic.operations.job_runner import run_queued_jobs
from clinic.patients.loans import lend_sensor
from clinic.patients.periods import update_period
from clinic.privacy.export import request_export
from clinic.recordings.files import add_file
from clinic.reports.assessments import add_visit
from clinic.reports.corrections.writes import add_correction, add_observation
from clinic.reports.exclusions import exclude_day
from clinic.reports.signing import sign_report
from tests.api.conftest import client_with
from tests.api.records import secret_for
from tests.clinic.common.test_every_write import ARGUMENTS, address, find_writes
from tests.clinic.common.writes import ABOUT_NO_REPORT, API_WRITES, OTHER_EFFECTS, OTHERS, WRITES
from tests.clinic.reports.agreement import analysed_data, says_what_was_signed
from tests.clinic.security.test_routes import ABOUT_A_PATIENT
from tests.consents import withdraw
from tests.forms import open_form
from tests.recordings import walk_upload

STALENESS_FIELDS = {"form_id", "opened_with"}  # with these, a withdrawal makes some forms stale


def every_effect():
    """Each write's key and own entries, with its effects."""
    yield from ((name, write.mine, write.effects) for name, write in WRITES.items())
    yield from ((key, write.body, write.effects) for key, write in API_WRITES.items())
    yield from ((key, {}, effects) for key, effects in OTHER_EFFECTS.items())


def test_every_write_that_can_reach_a_report_has_its_effects_in_the_table():
    unrelated = ABOUT_NO_REPORT.union(*OTHERS.values())
    unrelated = {name for name in unrelated if not is_about_a_patient(name)}
    related = {write for write in find_writes() if name_of(write) not in unrelated}
    assert related == {key for key, _, effects in every_effect() if effects}


def is_about_a_patient(name):
    return bool(set(ARGUMENTS[name]) & {"id", *ABOUT_A_PATIENT})


def name_of(write):
    return write if isinstance(write, str) else write[0]


@pytest.fixture
def record(prosthetist, patient, period, client_for):
    prosthetist.is_administrator = True
    prosthetist.save()
    dates = {"first_date": date(2025, 3, 1), "last_date": date(2025, 3, 14)}
    update_period(prosthetist, period, prosthesis="Carbon foot", **dates)
    file = add_file(prosthetist, period, walk_upload())
    run_queued_jobs()
    exclude_day(prosthetist, period, 1, "A fall")
    correction = add_correction(prosthetist, period, "not_stairs", "A bungalow")
    seen = add_observation(prosthetist, period, "walks", "Walked in", date(2025, 3, 4))
    sign(prosthetist, period)
    return SimpleNamespace(
        correction=correction,
        seen=seen,
        user=prosthetist,
        person=prosthetist,
        patient=patient,
        consent=current_consent(patient),
        period=period,
        assessment=add_visit(prosthetist, patient, date=date(2025, 1, 6)),
        prosthesis=patient.prostheses.get(),
        file=file,
        loan=lend_sensor(prosthetist, period, serial_number="1", due_on=date(2099, 2, 1)),
        calibration=start_walk(prosthetist, patient, "Carbon foot"),
        export=request_export(prosthetist, patient),
        client=client_for(prosthetist),
        api=client_with(secret_for(prosthetist)),
    )


def sign(user, period):
    sign_report(user, period, "K2", "From the clinic's own tests")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def prepared(record, effect):
    record = SimpleNamespace(**{kind: copy(row) for kind, row in vars(record).items()})
    period = record.period
    if effect.before_signing:
        effect.before_signing(record)
        run_queued_jobs()
        sign(record.user, period)
    if effect.after_signing:
        effect.after_signing(record)
        run_queued_jobs()
    record.upload, record.uploads = record.file, record.period  # for the API's addresses
    return record


def sender(record, key, effect):
    """Open the write's form, and give back what sends it and then runs the jobs."""
    name, method = (key, effect.method) if isinstance(key, str) else key
    client, target = record.client if key == name else record.api, address(record, name)
    shown = {}
    if key == name and not effect.headers and (page := client.get(target)).status_code == 200:
        shown = open_form(client, target, target).entries if b"<form" in page.content else {}
        shown = {field: value for field, value in shown.items() if field not in STALENESS_FIELDS}

    def send():
        entries = effect.entries(record) if callable(effect.entries) else effect.entries
        options = {"headers": effect.headers}
        if isinstance(entries, bytes):
            options["content_type"] = "application/offset+octet-stream"
        elif key != name and "file" in entries:
            options["format"] = "multipart"
        client.cookies.pop("messages", None)
        body = entries if isinstance(entries, bytes) else shown | entries
        response = getattr(client, method)(target, body or None, **options)
        run_queued_jobs()
        return response

    return send


def was_accepted(response):
    if response.status_code == 302:
        return not any(message.level == ERROR for message in get_messages(response.wsgi_request))
    is_form_again = response.status_code == 200 and "text/html" in response["Content-Type"]
    return response.status_code < 300 and not is_form_again


def is_signed(period):
    flag = Result.objects.filter(period=period, is_signed=True).exists()
    assert flag == says_what_was_signed(period)
    return flag


@pytest.mark.long
def test_each_write_lapses_a_signature_and_needs_consent_as_the_table_says(record, subtests):
    period, patient = record.period, record.patient
    rows = [
        (key, number, replace(effect, entries=own) if effect.entries is None else effect)
        for key, own, effects in every_effect()
        for number, effect in enumerate(effects)
    ]
    for key, number, effect in rows:
        with subtests.test(f"{key} {number}"), undone():
            send = sender(prepared(record, effect), key, effect)
            with undone():
                assert was_accepted(send())
                assert is_signed(period) != effect.lapses

            withdraw(patient)
            before, response = analysed_data(), send()
            assert (response.status_code == 403) == effect.needs_consent
            assert analysed_data() <= before
            if not effect.needs_consent and Patient.objects.filter(id=patient.id).exists():
                record_consent(record.user, patient, ["analysis"])  # which catches up
                run_queued_jobs()
                assert is_signed(period) != effect.lapses
