import re
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone

from analytics.summary import compare
from clinic.analysis.report_content import report_content
from clinic.models.deletions import Deletion
from clinic.models.results import Result
from clinic.models.trials import SignedTrial
from clinic.operations.file_integrity import check_stored_files, count_damaged
from clinic.patients.loans import lend_sensor
from clinic.patients.periods import add_period
from clinic.privacy.retention import apply_retention
from clinic.reports.assessments import add_visit, remove_visit, save_assessment, update_visit
from clinic.reports.content import DailyGoal
from clinic.reports.diary.entries import save_diary
from clinic.reports.exclusions import exclude_day
from clinic.reports.presentation.comparison import measure_lines
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.report import present
from clinic.reports.signed_pdfs import signed_pdf
from clinic.reports.signing import sign_report
from clinic.reports.trials.presentation import present_trial
from clinic.reports.trials.signing import has_changed, sign_trial
from clinic.reports.trials.stages import candidates_of, trial_content
from tests.analytics.summary.lives import (
    COMMUNITY_WALK,
    LONG_WALK,
    MONDAY,
    SLOPE,
    STAIRS,
    Life,
    part,
)
from tests.api.conftest import client_with
from tests.api.records import secret_for
from tests.clinic.reports.reading import words
from tests.clinic.reports.test_pdf import pages_of
from tests.consents import withdraw
from tests.fixtures import store_analysis

MARKUP = '<b class="x">#f[$]'
YEAR_BEFORE = MONDAY - timedelta(days=365)


@pytest.fixture
def baseline(prosthetist, patient, result):
    """A year before `result`, at 3,000 steps a day."""
    period = add_period(prosthetist, patient, prosthesis="Mechanical knee")
    store_analysis(period, Life(5, YEAR_BEFORE).daily(9, COMMUNITY_WALK * 5).analysis())
    scores = {"date": YEAR_BEFORE, "two_minute_walk_m": 98.2, "sigam": "C"}
    save_assessment(prosthetist, period, [DailyGoal(measure="steps", target=1000)], **scores)
    return period


@pytest.fixture
def visit(prosthetist, patient):
    scores = {"two_minute_walk_m": 112.5, "sigam": "D", "recalled_falls": 0}
    return add_visit(prosthetist, patient, date=date(2025, 7, 1), prosthesis=MARKUP, **scores)


@pytest.fixture
def signed(prosthetist, patient, baseline, visit, period):
    return sign_trial(prosthetist, patient, [baseline.id, visit.id, period.id], "Knee", MARKUP)


def lines_of(patient):
    trial = present_trial(trial_content(patient, candidates_of(patient)))
    cells = {line.label: line.cells for group in trial.groups for line in group.lines}
    return trial, {
        label: [f"{c.value} {c.change}".strip() for c in cells[label]] for label in cells
    }


def test_three_assessments_stand_side_by_side(prosthetist, patient, baseline, visit, period):
    sign_report(prosthetist, period, "K2")
    trial, lines = lines_of(patient)
    assert [c.title for c in trial.columns] == ["Baseline", "4 weeks later", "12 months later"]
    assert lines["Signed level"] == ["Not signed", "–", "K2"]
    assert lines["2-minute walk"] == ["98.2 m", "112.5 m +14.3 m", "–"]
    assert lines["SIGAM grade"] == ["C", "D", "–"]
    assert lines["Falls recalled, past 4 weeks"] == ["–", "0", "–"]
    assert lines["Falls during the recording"] == ["No diary", "–", "No diary"]
    assert lines["1,000 steps a day"] == ["5 of 5 days", "–", "1 of 6 days"]
    assert lines["Steps, a day"] == ["3,000 steps", "–", "459 steps −2,541 steps"]
    assert "AMPPRO" not in lines


def test_falls_are_counted_over_the_diary_s_days_where_it_outlasts_the_sensor(
    prosthetist, patient, baseline
):
    first, last = YEAR_BEFORE.date(), YEAR_BEFORE.date() + timedelta(days=8)
    lend_sensor(prosthetist, baseline, serial_number="17", lent_on=first, due_on=last)
    save_diary(prosthetist, baseline, {last: {"falls": 1}})

    assert lines_of(patient)[1]["Falls during the recording"][0] == "1 in 9 days"


def test_a_trial_with_no_recording_says_so_and_gives_each_date_once(client, prosthetist, patient):
    visits = [add_visit(prosthetist, patient, date=date(2025, month, 1)) for month in (7, 8)]
    address = reverse("compare", args=[patient.id])
    assert "no scores to compare" in words(client.get(address))

    update_visit(prosthetist, visits[0], l_test_s=30)
    trial, lines = lines_of(patient)
    assert lines == {"L-test": ["30 s", "–"]}
    assert trial.notes[0].startswith("No sensor was worn")


def printed_on(report):
    """A report's figures, by the names that a trial gives them."""
    sections = (report.steps, report.cadence, report.walks, report.wear)
    found = {figure.label: figure.value for one in sections for figure in one.figures}
    found |= {row.cells[0]: row.cells[1] for row in report.cadence.tables[0].rows}
    terrain = report.terrain.charts[0]
    found |= dict(zip(terrain.categories, terrain.series[0].labels, strict=True))
    mean = re.search(r"mean (\d+)", found["Range"])[1]
    found |= {"Steps": found["Average day"], "Cadence variation": found["Variation"]}
    found |= {"Mean cadence": f"{mean} steps/min"}
    found |= {f"{row.level} · {row.name}": row.status_label for row in report.criteria}
    return {label: value.partition(" (")[0] for label, value in found.items()}


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_every_figure_is_the_one_on_its_report(prosthetist, patient, period, visit, units):
    """Days differ in how much and how fast they walk, so that no mean of days is the period's."""
    patient.clinic.change(units=units)
    life = Life(7, MONDAY).daily(9, part(40, spm=80)).daily(10, STAIRS).walk(1, 12, SLOPE)
    life = life.walk(2, 12, COMMUNITY_WALK * 3).walk(4, 12, LONG_WALK).walk(7, 12, LONG_WALK * 9)
    store_analysis(period, life.analysis())
    exclude_day(prosthetist, period, 7, "A sponsored walk")
    printed = printed_on(present(report_content(Result.objects.get())))

    *_clinics_own, sensor, evidence = lines_of(patient)[0].groups
    valid_days, *lines = *sensor.lines, *evidence.lines
    in_trial = {line.label.removesuffix(", a day"): line.cells[1].value for line in lines}
    assert valid_days.cells[1].value == "6"
    assert len(in_trial) == 25
    assert in_trial == {label: printed[label] for label in in_trial}


def number_in(text):
    """The figure that a cell prints; a time is in its smallest unit."""
    scales = {"h": 3600, "min": 60} if re.search(r"\d (h|min)\b", text) else {}
    parts = re.findall(r"([\d,.]*\d) ?([a-z]*)", text)
    size = sum(Decimal(digits.replace(",", "")) * scales.get(unit, 1) for digits, unit in parts)
    return -size if text.startswith("−") else size


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_a_difference_is_that_of_the_printed_figures(units):
    def summary(n):
        life = Life(3, MONDAY).daily(9, part(150 + 13 * n, spm=71 + 3.7 * n)).daily(10, STAIRS)
        return life.walk(1, 12, part(11 + n, spm=93.3)).summary()

    def count_off(as_printed):
        pairs = pairwise(summaries)
        lines = [measure_lines(pair, Distances(units), as_printed=as_printed) for pair in pairs]
        cells = [line.cells for some in lines for line in some if line.cells[1].verdict]
        return sum(number_in(b.value) - number_in(a.value) != number_in(b.change) for a, b in cells)

    summaries = [summary(n) for n in (0, 3, 1, 4)]
    assert count_off(as_printed=True) == 0
    assert count_off(as_printed=False) > 0


def test_a_trial_signed_with_unrounded_differences_keeps_them_and_its_signature(
    client, prosthetist, patient, period, visit, baseline
):
    life = Life(5, YEAR_BEFORE).daily(9, COMMUNITY_WALK * 5).walk(1, 12, part(6))
    store_analysis(baseline, life.analysis())
    signed = sign_trial(prosthetist, patient, [baseline.id, period.id], "Knee", "A gain")
    now = present_trial(signed.content)
    SignedTrial.objects.update(content_json=signed.content_json | {"format_version": 1})

    earlier = SignedTrial.objects.get()
    assert present_trial(earlier.content).groups != now.groups
    assert "taken before rounding" in words(client.get(earlier.get_absolute_url()))
    assert not has_changed(earlier)


def test_a_verdict_never_points_against_its_figures():
    """One long walk makes the best, although every other day is shorter."""
    before = Life(14, MONDAY).daily(9, part(20)).walk(2, 12, part(125)).summary()
    after = Life(14, MONDAY).daily(9, part(120)).summary()
    change = next(one for one in compare(before, after) if one.measure == "longest_walk_s")
    assert change.difference < 0
    assert change.verdict == "within_spread"


def test_a_trial_is_signed_from_its_page(client, patient, baseline, visit, period):
    query = f"?before={baseline.id}&after={visit.id}&later={period.id}"
    address = reverse("trial-sign", args=[patient.id]) + query
    revision = client.get(address).context["form"]["revision"].value()
    entries = {
        "component": "Knee",
        "conclusion": MARKUP,
        "credentials": "CPO",
        "revision": revision,
    }
    page = words(client.post(address, entries, follow=True))
    for text in (MARKUP, "112.5 m", ", CPO on", "(version 1)"):
        assert text in page
    assert "This trial is signed" in words(
        client.get(reverse("compare", args=[patient.id]) + query)
    )
    assert "Knee" in words(client.get(patient.get_absolute_url()))
    assert patient.audit_events.filter(action="trial.signed").count() == 1
    text = " ".join(pages_of(signed_pdf(SignedTrial.objects.get())))
    for expected in (MARKUP, "Component trial: Knee", "112.5 m", "no ground for lowering"):
        assert expected in text


def test_a_signed_trial_is_frozen_and_signing_again_makes_a_version(
    client, prosthetist, patient, signed, visit
):
    ids, pdf = [stage.id for stage in signed.content.stages], signed_pdf(signed)
    assert sign_trial(prosthetist, patient, ids, "Knee", MARKUP) == signed
    patient.clinic.change(units="imperial")
    assert not has_changed(SignedTrial.objects.get())
    update_visit(prosthetist, visit, two_minute_walk_m=120)
    page = words(client.get(signed.get_absolute_url()))
    assert "112.5 m" in page
    assert "An assessment has changed" in page
    assert sign_trial(prosthetist, patient, ids, "Knee", MARKUP).version == 2
    remove_visit(prosthetist, visit)
    assert "A later version" in words(client.get(signed.get_absolute_url()))
    assert client.get(reverse("signed-trial-pdf", args=[signed.id])).content == pdf
    with pytest.raises(ValueError, match="cannot be changed"):
        signed.save()


def test_what_is_no_trial_cannot_be_signed(prosthetist, patient, baseline, period):
    refusals = {
        "different assessments": ([period.id, period.id], ""),
        "order of time": ([period.id, baseline.id], ""),
        "has been removed": ([baseline.id, patient.id], ""),
        "changed since you opened it": ([baseline.id, period.id], "an earlier revision"),
    }
    for reason, (ids, revision) in refusals.items():
        with pytest.raises(ValidationError, match=reason):
            sign_trial(prosthetist, patient, ids, "Knee", "A gain", revision)


def test_a_lost_pdf_is_made_again_and_a_wrong_one_is_reported(signed, clinic):
    pdf = signed_pdf(signed)
    default_storage.delete(str(signed.pdf))
    assert signed_pdf(signed) == pdf
    SignedTrial.objects.update(sha256="0")
    check_stored_files()
    assert count_damaged(clinic) == 1


def test_the_api_serves_it_and_withdrawal_leaves_it_to_prosthetists(
    client, prosthetist, integrator, patient, signed, baseline
):
    api = client_with(secret_for(integrator))
    (row,) = api.get(reverse("api-trials")).json()["results"]
    assert [s["findings"]["two_minute_walk_m"] for s in row["compared"]["stages"]] == [
        98.2,
        112.5,
        None,
    ]
    (row,) = api.get(reverse("api-assessments"), {"period": baseline.id}).json()["results"]
    assert row["findings"]["daily_goals"] == [{"text": "", "measure": "steps", "target": 1000}]
    assert api.get(reverse("api-trial-pdf", args=[signed.id])).getvalue() == signed_pdf(signed)
    withdraw(patient)
    for name in ("api-trials", "api-assessments"):
        assert api.get(reverse(name)).json()["results"] == []
    assert "112.5 m" in words(client.get(signed.get_absolute_url()))


def test_retention_deletes_old_trials_and_visits(
    clinic, patient, signed, visit, django_capture_on_commit_callbacks
):
    clinic.change(report_retention_days=365)
    apply_retention()
    assert SignedTrial.objects.exists()
    long_ago = timezone.now() - timedelta(days=366)
    SignedTrial.objects.update(created_at=long_ago)
    patient.assessments.update(updated_at=long_ago)
    with django_capture_on_commit_callbacks(execute=True):
        apply_retention()
    assert set(Deletion.objects.values_list("id", "kind")) == {
        (signed.id, "trial"),
        (visit.id, "assessment"),
    }
    assert not default_storage.exists(str(signed.pdf))


def test_the_patients_sheet_shows_goals_and_last_time(client, prosthetist, baseline, period):
    save_assessment(prosthetist, period, [DailyGoal(text="Shop", measure="steps", target=1000)])
    (text,) = pages_of(client.get(reverse("patient-sheet", args=[period.id])).content)
    for expected in ("Reached on 1 of 6 days", "Last time: 5 of 5 days", "Last time: 3,000 steps"):
        assert expected in text
