from datetime import date, time, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from clinic.analysis.diaries import fall_totals, fall_totals_by_period
from clinic.analysis.report_content import report_content
from clinic.analysis.results import stored_result
from clinic.models.audit import AuditEvent
from clinic.patients.loans import lend_sensor
from clinic.patients.periods import add_period
from clinic.reports.corrections.writes import add_correction
from clinic.reports.diary.entries import diary_days, save_diary
from clinic.reports.diary_content import FallTotals
from clinic.reports.presentation.diary import unanswered_falls
from tests.analytics.summary.lives import DAY_S, HOUR_S, LONG_WALK, MONDAY, Life
from tests.api.conftest import client_with
from tests.api.records import secret_for
from tests.fixtures import store_analysis
from tests.forms import open_form

TUESDAY, WEDNESDAY = date(2026, 6, 2), date(2026, 6, 3)
FIRST, SECOND = (TUESDAY, time(15)), (WEDNESDAY, time(16))


def store(period, start=MONDAY, late_s=0):
    falls_s = (DAY_S + 15 * HOUR_S + late_s, 2 * DAY_S + 16 * HOUR_S)
    life = Life(5, start).daily(9, LONG_WALK)
    return store_analysis(period, life.analysis(possible_falls_s=falls_s))


def test_a_whole_diary_is_entered_on_one_page_and_shown_on_its_days(client, period):
    store(period)
    page = reverse("diary", args=[period.id])
    entries = {"2026-06-02-falls": "1", "2026-06-02-note": "<On the step>", "2026-06-04-sore": "on"}
    entries |= {"fall-2026-06-02-150000": "fall", "fall-2026-06-03-160000": "not_a_fall"}

    assert open_form(client, page, page).send(falls_past_year="3", **entries).status_code == 302

    assert fall_totals(period) == FallTotals(falls=1, stumbles=0, falls_past_year=3)
    assert stored_result(period).summary.valid_days == 5
    report = client.get(reverse("report", args=[period.id])).text
    assert "3 falls in the year before" in report
    day = client.get(reverse("day", args=[period.id, 2]))
    assert "1 fall · &lt;On the step&gt;" in day.text
    assert "Fall" in [it["text"] for it in day.context["timeline"]["layout"]["annotations"]]
    assert "Possible fall" not in client.get(reverse("day", args=[period.id, 3])).text
    assert "step" not in str(AuditEvent.objects.get(action="diary.changed").detail)


@pytest.mark.parametrize("count", ["-1", "100", "1.5", "9" * 30])
def test_an_impossible_count_is_shown_on_its_field(client, period, count):
    store(period)
    response = client.post(reverse("diary", args=[period.id]), {"2026-06-02-falls": count})

    assert list(response.context["form"].errors) == ["2026-06-02-falls"]


@pytest.mark.parametrize(
    ("days", "answers", "falls"),
    [
        ({}, {}, None),
        ({}, {FIRST: False}, None),
        ({}, {FIRST: True, SECOND: True}, 2),
        ({TUESDAY: {"sore": True}}, {}, 0),
        ({TUESDAY: {"falls": 1}}, {FIRST: True}, 1),
        ({TUESDAY: {"falls": 2}}, {FIRST: True, SECOND: True}, 3),
    ],
)
def test_a_fall_counts_once_and_silence_is_no_zero(prosthetist, period, days, answers, falls):
    store(period)
    save_diary(prosthetist, period, days, answers)

    assert fall_totals(period).falls == falls


def test_many_periods_are_totalled_at_once(prosthetist, patient, django_assert_num_queries):
    dates = {"first_date": TUESDAY, "last_date": WEDNESDAY}
    periods = [add_period(prosthetist, patient, **dates) for _ in range(3)]
    save_diary(prosthetist, periods[0], {TUESDAY: {"falls": 2}})
    save_diary(prosthetist, periods[1], was_kept=True)

    with django_assert_num_queries(3):
        totals = fall_totals_by_period(periods)
    assert [totals[it.id].falls for it in periods] == [2, 0, None]


def test_an_answer_outlasts_a_new_analysis_and_a_correction(prosthetist, period):
    store(period)
    save_diary(prosthetist, period, answers={FIRST: True})

    assert len(unanswered_falls(report_content(store(period, late_s=2)))) == 1
    add_correction(prosthetist, period, "ignore", "Lent", MONDAY, MONDAY + timedelta(days=2))
    assert fall_totals(period).falls == 1
    save_diary(prosthetist, period, answers={FIRST: None})
    assert fall_totals(period).falls is None


def test_an_undated_diary_takes_its_dates_from_its_recording(prosthetist, period):
    store(period, start=None)
    save_diary(prosthetist, period, {2: {"falls": 1}}, {(2, time(15)): True})

    assert report_content(store(period)).diary.falls_by_day == {TUESDAY: 1}


def test_nothing_is_saved_if_a_day_is_not_the_period_s(prosthetist, period):
    store(period)
    with pytest.raises(ValidationError, match="2026-07-01"):
        save_diary(prosthetist, period, {TUESDAY: {"falls": 1}, date(2026, 7, 1): {"falls": 1}})

    assert not period.diary_entries.exists()


def test_every_day_of_the_wearing_sheet_has_a_row_though_the_sensor_stopped(prosthetist, period):
    lent = [date(2026, 6, day) for day in range(1, 9)]
    lend_sensor(prosthetist, period, serial_number="17", lent_on=lent[0], due_on=lent[-1])
    assert diary_days(period, None) == lent

    assert diary_days(period, store(period)) == lent
    save_diary(prosthetist, period, {lent[-1]: {"falls": 1}})
    assert fall_totals(period).falls == 1


def test_no_one_falls_on_a_day_that_is_still_to_come(prosthetist, period):
    today, day = period.patient.clinic.today(), timedelta(days=1)
    lend_sensor(prosthetist, period, serial_number="17", lent_on=today - day, due_on=today + day)

    assert diary_days(period, None) == [today - day, today]
    with pytest.raises(ValidationError, match="no such day"):
        save_diary(prosthetist, period, {today + day: {"falls": 1}})


def test_a_period_with_only_an_end_has_no_rows_before_its_recording(period):
    period.change(last_date=WEDNESDAY)

    assert diary_days(period, store(period)) == [MONDAY.date(), TUESDAY, WEDNESDAY]


def test_the_api_keeps_a_colleagues_change(prosthetist, period):
    store(period)
    api, address = client_with(secret_for(prosthetist)), f"/api/v1/periods/{period.id}/diary/"
    seen = {"If-Match": api.get(address)["ETag"]}

    assert api.patch(address, {"was_kept": True}, headers=seen).status_code == 200
    assert api.patch(address, {"was_kept": False}, headers=seen).status_code == 412
    assert api.patch(address, {"falls_past_year": 1}, format="multipart").json()["was_kept"]


def test_the_api_changes_only_what_it_names(prosthetist, period):
    store(period)
    save_diary(prosthetist, period, {TUESDAY: {"falls": 1, "sore": True}}, falls_past_year=4)
    changes = {
        "days": [{"date": "2026-06-02", "stumbles": 2}],
        "answers": [{"date": "2026-06-03", "time": "16:00:00", "confirmed": True}],
    }
    api, address = client_with(secret_for(prosthetist)), f"/api/v1/periods/{period.id}/diary/"

    diary = api.patch(address, changes, format="json").json()

    assert diary["fall_totals"] == {"falls": 2, "stumbles": 2, "falls_past_year": 4}
    assert diary["days"][0]["sore"]
    assert api.patch(address, {"days": [{"falls": 1}]}, format="json").status_code == 400
