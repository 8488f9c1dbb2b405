"""Seeded histories of one patient. After every step, all ways of reading the report agree."""

import random
from contextlib import suppress
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from clinic.analysis.job_claims import claim_next_job
from clinic.consent.records import record_consent
from clinic.consent_rule import ConsentRequiredError, has_consent
from clinic.models.results import Result
from clinic.operations.job_runner import run_job, run_queued_jobs
from clinic.patients.periods import update_period
from clinic.patients.records import update_patient
from clinic.privacy.erasure import erase_patient
from clinic.recordings.files import add_file, confirm_file, remove_file
from clinic.recordings.uploads import begin_upload
from clinic.reports.assessments import save_assessment
from clinic.reports.exclusions import exclude_day, include_day
from clinic.reports.signing import sign_report
from tests.api.conftest import client_with
from tests.api.records import secret_for
from tests.clinic.reports.agreement import analysed_data, check_agreement
from tests.consents import expire, withdraw
from tests.recordings import START, STEPS, walk_upload

SEEDS = range(3)
STEP_COUNT = 20


class History:
    """Each value is drawn from a few, so that changes are often undone."""

    def __init__(self, seed, user, period):
        self.random, self.user, self.period = random.Random(seed), user, period
        self.patient, self.claimed = period.patient, []

    def pick(self, *choices):
        return self.random.choice(choices)

    def upload(self):
        days = self.pick(0, 1, 2)
        upload = walk_upload(f"day-{days}.csv", start=START + timedelta(days=days))
        add_file(self.user, self.period, upload, hold_if_doubtful=self.pick(True, False))

    def upload_what_cannot_be_used(self):
        if self.pick(True, False):
            add_file(self.user, self.period, SimpleUploadedFile("photo.jpg", b"\xff\xd8\xff" * 99))
        else:
            begin_upload(self.user, self.period, "half.csv", 1000)

    def remove(self):
        if file := self.period.files.last():
            remove_file(self.user, file)

    def confirm(self):
        for file in self.period.files.all():
            confirm_file(self.user, file)

    def edit_patient(self):
        choices = {"side": ("left", "right"), "timezone": ("Europe/London", "Europe/Oslo")}
        name = self.pick(*choices)
        update_patient(self.user, self.patient, **{name: self.pick(*choices[name])})

    def edit_period(self):
        choices = {"prosthesis": ("", "Blade"), "first_date": (None, date(2025, 3, 5))}
        name = self.pick(*choices)
        update_period(self.user, self.period, **{name: self.pick(*choices[name])})

    def assess(self):
        save_assessment(self.user, self.period, notes=self.pick("", "Keen to walk"))

    def exclude_or_include(self):
        if row := self.period.excluded_days.first():
            include_day(self.user, self.period, row.date)
        else:
            exclude_day(self.user, self.period, 1, "In hospital")

    def sign(self):
        sign_report(self.user, self.period, "K2", "From the clinic's own tests")

    def end_consent(self):
        self.pick(withdraw, expire)(self.patient)

    def consent(self):
        record_consent(self.user, self.patient, ["analysis"])

    def next_step(self):
        weights = {
            self.upload: 2,
            self.upload_what_cannot_be_used: 1,
            self.remove: 2,
            self.confirm: 1,
            self.edit_patient: 2,
            self.edit_period: 2,
            self.assess: 1,
            self.exclude_or_include: 2,
            self.sign: 4,
        }
        weights |= {self.end_consent: 1} if self.may_analyse() else {self.consent: 6}
        return self.random.choices(list(weights), list(weights.values()))[0]

    def work(self):
        """Workers are mostly quick, but may hold a job across the next step."""
        while self.claimed:
            run_job(self.claimed.pop())
        if self.random.random() < 0.75:
            run_queued_jobs()
        elif job := claim_next_job():
            self.claimed.append(job)

    def may_analyse(self):
        return has_consent(self.patient, "analysis")


def check_nothing_is_left_to_do(period):
    """Once the workers are idle, the result is that of the period as it now stands."""
    period.refresh_from_db()
    days = {file.name for file in period.files.filter(status="read")}
    result = Result.objects.filter(period=period).first()
    assert (result.summary.steps if result else 0) == STEPS * len(days)
    if result:
        rules, excluded = result.summary.rules, period.excluded_days.values_list("date", flat=True)
        assert (result.summary.timezone, rules.first_date) == (
            period.patient.timezone,
            period.first_date,
        )
        assert [exclusion.day for exclusion in rules.exclusions] == list(excluded)


@pytest.mark.long
@pytest.mark.parametrize("seed", SEEDS)
def test_page_pdf_and_api_agree_and_nothing_is_stored_without_consent(
    seed, prosthetist, administrator, period, client_for, django_capture_on_commit_callbacks
):
    history = History(seed, prosthetist, period)
    client, api = client_for(prosthetist), client_with(secret_for(prosthetist))
    history.upload()
    run_queued_jobs()
    history.sign()
    for _ in range(STEP_COUNT):
        step, before = history.next_step(), analysed_data()
        print(step.__name__)  # shown if the test fails
        with django_capture_on_commit_callbacks(execute=True):
            with suppress(ConsentRequiredError, ValidationError):
                step()
            history.work()
        check_agreement(client, api, period)
        if not history.may_analyse():
            assert analysed_data() <= before
        elif not period.jobs.filter(status__in=("queued", "running")).exists():
            check_nothing_is_left_to_do(period)

    with django_capture_on_commit_callbacks(execute=True):
        erase_patient(administrator, history.patient)
        history.work()
    assert not analysed_data()
    for reader, name in ((client, "report"), (client, "report-pdf"), (api, "api-summary")):
        assert reader.get(reverse(name, args=[period.id])).status_code == 404
