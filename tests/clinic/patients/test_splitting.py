from datetime import date, datetime, timedelta
from types import SimpleNamespace

import pytest
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.urls import reverse

from clinic.analysis.changes import analyse_again, changing_report
from clinic.analysis.report_content import previous_result
from clinic.models.corrections import Correction
from clinic.models.periods import Period
from clinic.patients.periods import add_period, update_period
from clinic.patients.records import update_patient
from clinic.patients.splitting import confirm_one_leg, split_legs, split_period
from clinic.privacy.erasure import erase_patient
from clinic.recordings.files import add_file, remove_file, stored_recordings
from clinic.recordings.two_legs import unanswered_overlap
from clinic.reports.exclusions import exclude_day
from clinic.reports.signing import sign_report
from clinic.runtime.storage import delete_folder, files_under
from tests.analytics.summary.lives import LONG_WALK, SHORT_WALK, Life
from tests.clinic.patients.legs import two_sensors
from tests.clinic.reports.reading import words
from tests.fixtures import store_analysis
from tests.forms import open_form
from tests.recordings import START, STEPS, walk_upload

FIFTH = date(2025, 3, 5)


def fresh(period):
    return Period.objects.get(id=period.id)


def statuses(period):
    return [day.status for day in fresh(period).result.summary.days]


@pytest.fixture
def recorded(prosthetist, patient, run_jobs):
    """A walk on the 4th, one across the midnight that follows, and one on the 6th."""

    def record():
        update_patient(prosthetist, patient, side="left", amputation_level="transtibial")
        period = add_period(prosthetist, patient, prosthesis="Old foot")
        starts = {"a": START, "b": datetime(2025, 3, 4, 23, 59, 40), "c": START + timedelta(2)}
        for name, start in starts.items():
            add_file(prosthetist, period, walk_upload(name, start=start))
        run_jobs()
        return fresh(period)

    return record


def test_a_split_gives_each_part_its_files_and_days(prosthetist, recorded, run_jobs):
    period = recorded()
    later = split_period(prosthetist, period, FIFTH, "New foot")
    run_jobs()
    period, later = fresh(period), fresh(later)

    assert [[file.name for file in it.files.all()] for it in (period, later)] == [
        ["a", "b"],
        ["b", "c"],
    ]
    days = [day for it in (period, later) for day in it.result.summary.days]
    own = [(day.date.day, day.steps) for day in days if day.status != "outside_period"]
    assert ([day for day, _ in own], sum(steps for _, steps in own)) == ([4, 5, 6], 3 * STEPS)
    leg = later.prosthesis
    assert (leg.name, leg.side, leg.amputation_level, leg.fitted_on) == (
        "New foot",
        "left",
        "transtibial",
        FIFTH,
    )
    assert period.other_leg_days == later.other_leg_days == {}
    # So that neither retention nor the check for another patient's file starts afresh.
    first, copy = (it.files.get(name="b") for it in (period, later))
    assert copy.created_at == first.created_at
    assert {*copy.fingerprints.values_list("digest", "created_at")} == {
        *first.fingerprints.values_list("digest", "created_at")
    }


@pytest.mark.parametrize("storage", ["clinic", "s3"])
def test_each_part_outlives_the_other_until_erasure(
    storage, request, prosthetist, recorded, run_jobs, django_capture_on_commit_callbacks
):
    request.getfixturevalue(storage)
    period = recorded()
    later = split_period(prosthetist, period, FIFTH)
    delete_folder(period.folder)
    period.delete()
    analyse_again(later)
    run_jobs()
    assert fresh(later).result.summary.steps == 2 * STEPS
    for file in later.files.all():
        with stored_recordings(file) as recordings:
            assert len(list(recordings)) == 1

    folder = later.patient.folder
    with django_capture_on_commit_callbacks(execute=True):
        erase_patient(prosthetist, later.patient)
    assert list(files_under(folder)) == []
    assert not default_storage.exists(str(file.content))


def test_what_was_entered_follows_its_day(prosthetist, recorded, run_jobs):
    period = recorded()
    findings = period.result.findings
    for day in (4, 6):
        exclude_day(prosthetist, period, date(2025, 3, day), f"Ill on {day}")
        period.diary_entries.create(date=date(2025, 3, day), falls=day)
    for reason, at_s, duration_s in (("early", 5, 9), ("both", 14 * 3600, 7200), ("late", 2e5, 9)):
        row = Correction(period=period, kind="not_stairs", reason=reason, duration_s=duration_s)
        row.anchor(at_s, findings)
        row.save()
    period.corrections.create(kind="not_slope", reason="always")
    signed = sign_report(prosthetist, period, "K2", "From the clinic's own tests")

    later = split_period(prosthetist, period, FIFTH)
    run_jobs()
    for part, day, reasons in (
        (fresh(period), 4, ["early", "both", "always"]),
        (fresh(later), 6, ["both", "late", "always"]),
    ):
        assert [it.reason for it in part.result.summary.rules.exclusions] == [f"Ill on {day}"]
        assert part.diary_entries.get().falls == day
        assert [it.reason for it in part.corrections.all()] == reasons
        assert not part.result.is_signed
    assert (period.signed_reports.get(), later.signed_reports.count()) == (signed, 0)


def test_a_report_signed_before_a_split_is_listed_with_the_dates_that_it_covers(
    client_for, prosthetist, recorded
):
    period = recorded()
    sign_report(prosthetist, period, "K2", "From the clinic's own tests")
    split_period(prosthetist, period, FIFTH)

    page = words(client_for(prosthetist).get(period.patient.get_absolute_url()))
    assert "4 Mar 2025 to 6 Mar 2025 K2" in page.partition("Signed reports")[2]


@pytest.mark.parametrize("day", [date(2025, 3, 4), date(2025, 3, 7), date.min, date.max])
def test_a_split_must_leave_a_day_on_each_side(prosthetist, period, day):
    with pytest.raises(ValidationError, match="Upload"):
        split_period(prosthetist, period, day)
    store_analysis(period, Life(3, start=datetime.fromisoformat("2025-03-04T00:00Z")).analysis())
    with pytest.raises(ValidationError, match="Choose a day from 5 Mar"):
        split_period(prosthetist, period, day, "New foot")
    assert (Period.objects.count(), period.patient.prostheses.count()) == (1, 0)


def test_the_earlier_part_is_the_later_one_s_last_time(prosthetist, patient):
    life = Life(7).daily(9, LONG_WALK).analysis()
    parts = [{"last_date": date(2026, 6, 3)}, {"first_date": date(2026, 6, 4)}]
    before, after = (store_analysis(add_period(prosthetist, patient, **it), life) for it in parts)
    assert (previous_result(after), previous_result(before)) == (before, None)


def test_two_files_over_the_same_hours_ask_until_answered(
    prosthetist, period, client_for, run_jobs
):
    client, page = client_for(prosthetist), reverse("period-files", args=[period.id])
    add_file(prosthetist, period, walk_upload())
    add_file(prosthetist, period, walk_upload("copy.csv"))
    add_file(prosthetist, period, walk_upload("next.csv", start=START + timedelta(seconds=40)))
    run_jobs()
    assert "Are these two legs?" not in client.get(page).text

    two_sensors(SimpleNamespace(user=prosthetist, period=period))
    assert "Are these two legs?" in client.get(page).text
    assert "Are these two legs?" in client.get(reverse("report", args=[period.id])).text
    confirm_one_leg(prosthetist, period)
    assert "Are these two legs?" not in client.get(page).text
    add_file(prosthetist, period, walk_upload("third.csv", seed=2))
    run_jobs()
    assert unanswered_overlap(period)


def test_two_legs_get_a_period_each(prosthetist, patient, client_for, run_jobs):
    period = add_period(prosthetist, patient, prosthesis="Left leg")
    first = add_file(prosthetist, period, walk_upload())
    two_sensors(record := SimpleNamespace(user=prosthetist, period=period))
    for files, name in (([record.file.id], "left-leg"), ([first.id, record.file.id], "Right")):
        with pytest.raises(ValidationError):
            split_legs(prosthetist, period, files, name)

    form = open_form(client_for(prosthetist), reverse("period-two-legs", args=[period.id]))
    assert form.send(new_prosthesis="Right leg").status_code == 302
    run_jobs()
    found = {
        it.prosthesis_name: (it.files.get().name, it.result.summary.steps, unanswered_overlap(it))
        for it in patient.periods.all()
    }
    assert found == {"Left leg": ("walk.csv", STEPS, None), "Right leg": ("other.csv", STEPS, None)}


@pytest.fixture
def everyday_and_spare(prosthetist, patient):
    """The spare is used on days 2 and 3. On day 3 both are, and on day 4 neither."""
    update_patient(prosthetist, patient, timezone="UTC")
    lives = {
        "Everyday": Life(5).daily(9, LONG_WALK, [1, 3, 5]).walk(2, 8, SHORT_WALK[:5]),
        "Spare": Life(5).daily(12, LONG_WALK, [2, 3]),
    }
    periods = [add_period(prosthetist, patient, prosthesis=name) for name in lives]
    for period, life in zip(periods, lives.values(), strict=True):
        store_analysis(period, life.analysis())
    return periods


def test_a_day_on_the_other_leg_is_missing_and_a_day_on_neither_is_zero(everyday_and_spare):
    everyday, spare = everyday_and_spare
    assert statuses(everyday) == ["valid", "other_leg", "valid", "valid", "valid"]
    assert statuses(spare) == ["other_leg", "valid", "valid", "valid", "other_leg"]
    assert fresh(everyday).result.summary.average_day.steps == 3 * 2 * len(LONG_WALK) / 4


def test_those_days_follow_a_correction_but_outlast_retention(prosthetist, everyday_and_spare):
    everyday, spare = everyday_and_spare
    update_period(prosthetist, spare, first_date=date(2026, 6, 3))
    assert "other_leg" not in statuses(everyday)
    update_period(prosthetist, spare, first_date=None)
    spare.delete()
    update_period(prosthetist, everyday)
    assert statuses(everyday)[1] == "other_leg"


def test_a_removed_file_no_longer_speaks_for_the_other_leg(prosthetist, everyday_and_spare):
    everyday, spare = everyday_and_spare
    file = spare.files.create(name="wrong.csv", size_bytes=1, status="read")
    spare.result.change(inputs=spare.result.inputs | {"files": {str(file.id): ""}})
    remove_file(prosthetist, file)
    assert "other_leg" not in statuses(everyday)


def test_the_diary_s_other_leg_is_missing_data(period):
    store_analysis(period, Life(3).daily(9, LONG_WALK, [1, 3]).analysis())
    with changing_report(period):
        period.diary_entries.create(date=date(2026, 6, 2), other_leg=True)
    day = fresh(period).result.summary.days[1]
    assert (day.status, day.valid, day.has_data) == ("other_leg", False, False)


def test_a_split_is_offered_only_once_there_is_a_report(client_for, prosthetist, period):
    def page():
        return client_for(prosthetist).get(reverse("period-files", args=[period.id])).text

    assert "Split the period" not in page()
    store_analysis(period, Life(2).daily(9, SHORT_WALK).analysis())
    assert "Split the period" in page()
