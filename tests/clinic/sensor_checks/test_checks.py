from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from analytics.gait import DEFAULT_SENSOR_HEIGHT_M
from clinic.analysis.job_claims import claim_next_job
from clinic.consent.records import withdraw_consent
from clinic.models.sensor_checks import SensorCheck
from clinic.patients.periods import add_period
from clinic.privacy.retention import apply_retention
from clinic.recordings.files import add_file
from clinic.reports.signing import sign_report
from clinic.runtime.storage import files_under
from clinic.sensor_checks import checks
from clinic.sensor_checks.checks import remove_check, start_check
from tests.clinic.sensor_checks.walks import MEASURED, just_walked
from tests.recordings import HEADER, walk_upload


@pytest.fixture
def checked(prosthetist, patient, run_jobs, django_capture_on_commit_callbacks):
    def check(file=None, **fields):
        check = start_check(prosthetist, patient, file or just_walked(), **fields)
        with django_capture_on_commit_callbacks(execute=True):
            run_jobs()
        return SensorCheck.objects.get(id=check.id)

    return check


@pytest.fixture
def analysed(prosthetist, patient, run_jobs):
    def period(seed, **fields):
        period = add_period(prosthetist, patient, **{"prosthesis": " blade"} | fields)
        add_file(prosthetist, period, walk_upload(seed=seed), hold_if_doubtful=False)
        run_jobs()
        return period

    return period


def height_of(period):
    period.refresh_from_db()
    return period.result.findings_json["sensor_height_m"]


def test_a_check_makes_no_period_and_keeps_no_file(checked, patient):
    assert checked().status == "passed"
    assert checked(just_walked(every=2)).status == "failed"
    assert not patient.periods.exists()
    assert not list(files_under(patient.folder))


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (SimpleUploadedFile("notes.txt", b"not a recording"), "."),
        (walk_upload(header=HEADER.removeprefix("time,")), "cannot ask about a file"),
    ],
)
def test_an_unusable_file_neither_passes_nor_fails(checked, patient, file, cause):
    check = checked(file)
    assert (check.status, check.verdict) == ("not_checked", None)
    assert cause in check.message
    assert not list(files_under(patient.folder))


def test_a_long_recording_or_a_distance_on_no_prosthesis_is_refused(checked, monkeypatch):
    with pytest.raises(ValidationError, match="Name the prosthesis"):
        checked(distance_m=40)
    monkeypatch.setattr(checks, "MAX_FILE_MB", 0)
    with pytest.raises(ValidationError, match="short walk"):
        checked()


def test_a_check_goes_ahead_of_waiting_files(prosthetist, patient, period):
    add_file(prosthetist, period, walk_upload())
    check = start_check(prosthetist, patient, just_walked())
    assert claim_next_job().sensor_check == check


def test_a_withdrawal_stops_a_check_and_deletes_its_file(
    prosthetist, patient, django_capture_on_commit_callbacks
):
    start_check(prosthetist, patient, just_walked())
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_consent(prosthetist, patient.consents.get())
    assert patient.sensor_checks.get().status == "not_checked"
    assert not list(files_under(patient.folder))


def test_the_height_serves_unsigned_periods_on_the_prosthesis_without_their_own(
    checked, analysed, prosthetist, run_jobs
):
    plain, own = analysed(0), analysed(1, sensor_height_m=0.3)
    other = analysed(2, prosthesis="Everyday foot")
    check = checked(**MEASURED)
    assert check.sensor_height_m not in (None, DEFAULT_SENSOR_HEIGHT_M)
    heights = [height_of(period) for period in (plain, own, other)]
    assert heights == [check.sensor_height_m, 0.3, DEFAULT_SENSOR_HEIGHT_M]

    remove_check(prosthetist, check)
    run_jobs()
    assert height_of(plain) == DEFAULT_SENSOR_HEIGHT_M


def test_a_signed_period_keeps_its_height_until_that_check_is_removed(
    checked, analysed, prosthetist, run_jobs
):
    first, period = checked(**MEASURED), analysed(0)
    sign_report(prosthetist, period, "K2", "From the clinic's own tests")
    second = checked(**MEASURED | {"distance_m": 42})
    assert second.sensor_height_m > first.sensor_height_m
    assert height_of(period) == first.sensor_height_m
    assert period.result.is_signed
    assert height_of(analysed(1)) == second.sensor_height_m

    remove_check(prosthetist, first)
    run_jobs()
    assert height_of(period) == DEFAULT_SENSOR_HEIGHT_M
    assert not period.result.is_signed


def test_retention_keeps_a_height_while_a_period_may_use_it(checked, clinic, patient, period):
    with_height, _without = checked(**MEASURED), checked()
    patient.sensor_checks.update(finished_at=timezone.now() - timedelta(days=400))
    clinic.change(report_retention_days=365)
    apply_retention()
    assert list(patient.sensor_checks.all()) == [with_height]
    period.delete()
    apply_retention()
    assert not patient.sensor_checks.exists()


def test_an_imperial_clinic_enters_feet(client_for, prosthetist, patient, clinic):
    clinic.change(units="imperial")
    entries = {"file": just_walked(), "prosthesis": "Blade", "distance_m": 100}
    client_for(prosthetist).post(reverse("sensor-check-add", args=[patient.id]), entries)
    assert patient.sensor_checks.get().distance_m == pytest.approx(30.48)


def test_the_clock_is_written_as_the_clinic_writes_dates(client_for, prosthetist, checked):
    check = checked()
    now = check.created_at.astimezone(check.patient.zone)
    page = client_for(prosthetist).get(check.get_absolute_url()).text
    assert f"it was checked at {now.day} {now:%b %Y, %H:%M}" in page
