from datetime import date, timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from clinic.analysis.reanalysis import reanalyse_period
from clinic.consent.records import record_consent
from clinic.models.periods import Period
from clinic.models.results import Result
from clinic.patients.loans import lend_sensor, update_loan
from clinic.patients.periods import update_period
from clinic.patients.records import add_patient
from clinic.recordings.files import add_file, confirm_file
from tests.recordings import START, STEPS, walk_csv, walk_upload


def another_patients_period(user):
    patient = add_patient(user, reference="N-002")
    record_consent(user, patient, ["analysis"])
    return Period.objects.create(patient=patient)


@pytest.fixture
def held(prosthetist, period, run_jobs):
    add_file(prosthetist, another_patients_period(prosthetist), walk_upload())
    file = add_file(prosthetist, period, walk_upload("renamed.csv"))
    run_jobs()
    file.refresh_from_db()
    return file


def test_another_patients_file_waits_for_confirmation(held, colleague, client_for, run_jobs):
    assert held.status == "needs_confirming"
    assert not Result.objects.filter(period=held.period).exists()
    page = client_for(colleague).get(f"/periods/{held.period_id}/files/").text
    assert "Another patient already has this file." in page
    assert "N-002" in page

    client_for(colleague).post(f"/files/{held.id}/confirm/")
    run_jobs()

    assert Result.objects.get(period=held.period).summary.steps == STEPS


def test_an_outsider_cannot_confirm(held, outsider, client_for):
    assert client_for(outsider).post(f"/files/{held.id}/confirm/").status_code == 404


def test_another_clinics_files_raise_no_doubt(prosthetist, outsider, period, run_jobs):
    add_file(outsider, another_patients_period(outsider), walk_upload())
    add_file(prosthetist, period, walk_upload())
    run_jobs()
    assert period.files.get().doubts == []


def test_a_file_from_before_the_loan_waits(prosthetist, period, run_jobs):
    loan = lend_sensor(prosthetist, period, serial_number="7", due_on=date(2099, 1, 1))
    add_file(prosthetist, period, walk_upload())
    run_jobs()
    assert period.files.get().doubts == []  # the loan was entered only today

    update_loan(prosthetist, loan, lent_on=date(2025, 3, 5))
    assert "before the sensor was lent" in period.files.get(status="needs_confirming").doubts[0]

    update_loan(prosthetist, loan, lent_on=date(2025, 3, 4))
    assert period.files.get(status="read").doubts == []


def test_a_file_outside_the_dates_waits_until_they_are_corrected(prosthetist, period, run_jobs):
    period.change(first_date=date(2025, 3, 5), last_date=date(2025, 3, 18))
    add_file(prosthetist, period, walk_upload())
    run_jobs()
    assert "outside this period's dates" in period.files.get().doubt

    update_period(prosthetist, period, first_date=START.date())
    run_jobs()
    assert Result.objects.get().summary.steps == STEPS

    update_period(prosthetist, period, first_date=date(2025, 3, 5))
    assert (period.files.get().status, Result.objects.count()) == ("needs_confirming", 0)


def test_a_programs_doubtful_file_is_analysed_under_a_warning(prosthetist, period, run_jobs):
    period.change(first_date=date(2025, 6, 1))
    file = add_file(prosthetist, period, walk_upload(), hold_if_doubtful=False)
    run_jobs()
    assert "may be another patient's" in " ".join(Result.objects.get().summary.warnings)

    confirm_file(prosthetist, file)
    assert "another patient" not in " ".join(Result.objects.get().summary.warnings)


def test_a_later_copy_casts_no_doubt_on_the_first(held, run_jobs):
    first = Period.objects.exclude(id=held.period_id).get()
    reanalyse_period(first)
    run_jobs()
    assert first.files.get().doubts == []
    assert Result.objects.get(period=first).summary.steps == STEPS


def test_another_patients_recording_is_noticed_in_a_zip(prosthetist, period, run_jobs):
    add_file(prosthetist, another_patients_period(prosthetist), walk_upload())
    with ZipFile(content := BytesIO(), "w") as archive:
        archive.writestr("own.csv", walk_csv(START + timedelta(days=1), seed=1))
        archive.writestr("renamed.csv", walk_csv())
    add_file(prosthetist, period, SimpleUploadedFile("all.zip", content.getvalue()))
    run_jobs()
    assert period.files.get().doubt == "Another patient already has this file."


def test_another_recording_of_the_same_length_raises_no_doubt(prosthetist, period, run_jobs):
    add_file(prosthetist, another_patients_period(prosthetist), walk_upload())
    add_file(prosthetist, period, walk_upload(seed=1))
    run_jobs()
    assert period.files.get().doubts == []
