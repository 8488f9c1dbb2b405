"""The signed document, as a payer's reviewer reads it."""

import io
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from analytics.results import THIGH_LIMITS
from clinic.analysis.report_content import case_details
from clinic.integration.tokens import issue_token
from clinic.models.assessments import SignedReport
from clinic.models.audit import AuditEvent
from clinic.models.periods import Period
from clinic.reports.cases import save_case
from clinic.reports.content import CaseDetails, ClinicalAssessment, ReportContent, Signature
from clinic.reports.diary_content import DiaryDay, PatientDiary
from clinic.reports.file_names import file_name
from clinic.reports.pdf.render import render_report
from clinic.reports.presentation.report import present
from clinic.reports.signing import current_signature, sign_report
from tests.analytics.summary.lives import (
    COMMUNITY_WALK,
    LONG_WALK,
    MONDAY,
    ON_THIGH,
    SLOPE,
    STAIRS,
    Life,
    living,
)
from tests.clinic.reports.reading import pages_of, report_words, words
from tests.fixtures import store_analysis
from tests.forms import open_form

ON_POTENTIAL = {"level": "K3", "current_level": "K2", "reason": "Her knee gives way."}


def png(colour="red"):
    picture = io.BytesIO()
    Image.new("RGB", (1200, 300), colour).save(picture, "PNG")
    return SimpleUploadedFile("logo.png", picture.getvalue())


def test_page_1_opens_with_the_decision_and_ends_with_the_limits(client, period, result):
    period.patient.clinic.change(address="1 High Street\nTown")
    period.patient.change(payer_number="999 000")
    case = {"component": "A stable knee", "component_code": "L5856", "weight_kg": "71.25"}
    client.post(reverse("case", args=[period.id]), case)
    signer = {"credentials": "CPO", "registration_number": "PO1"}
    open_form(client, reverse("sign", args=[period.id])).send(**ON_POTENTIAL | signer)

    first, second, third, *_ = pages_of(SignedReport.objects.get().pdf.read())
    in_order = [
        "North clinic 1 High Street · Town",
        "999 000",
        "Current level K2",
        "Expected level K3",
        "Her knee gives way.",
        "prosthetist, CPO, registration number PO1",
        "L5856",
        "71.25 kg",
        "Daily life shows at least K2",
        "no ground for lowering a level",
        "never been checked against clinicians' levels",
    ]
    assert sorted(in_order, key=first.index) == in_order
    assert ("Not met" in first, "Not met" in second, "Appendix" in third) == (False, True, True)
    assert (
        client.get(reverse("sign", args=[period.id])).context["form"]["credentials"].value()
        == "CPO"
    )
    assert AuditEvent.objects.get(action="fundingcase.changed").detail["fields"] == sorted(case)


def test_two_levels_that_differ_need_a_reason(client, period, result):
    form = open_form(client, reverse("sign", args=[period.id]))
    assert "current and the expected level differ" in words(
        form.send(level="K2", current_level="K1")
    )


@pytest.mark.parametrize("included", [False, True])
def test_guesses_are_printed_only_if_the_signer_includes_them(
    client, prosthetist, period, included
):
    store_analysis(period, living(LONG_WALK, days=5).analysis(possible_falls_s=(40_000,)))
    choices = {"includes_aid_estimate": included, "includes_possible_falls": included}
    signed = sign_report(prosthetist, period, "K2", **choices)

    guesses = ("With an aid", "experimental estimate", "possible fall, not yet asked")
    printed, shown = (
        " ".join(pages_of(signed.pdf.read())),
        words(client.get(signed.get_absolute_url())),
    )
    assert {guess in text for guess in guesses for text in (printed, shown)} == {included}
    assert "opedge" not in printed + shown
    assert all(guess in report_words(client, period) for guess in guesses)


def test_a_finding_says_what_was_measured():
    life = living(COMMUNITY_WALK, STAIRS).daily(15, SLOPE, days=[2, 3]).switch_off(7)
    rows = present(ReportContent(summary=life.summary())).criteria
    assert [row.finding for row in rows] == [
        "Walked on 6 days",
        "A walk of 6 min or more on 2 days",
        "Stairs on 6 days; slopes on 2 days",
        "360 m or more on 2 days",
        "Not seen on any day",
        "Stairs and slopes on 2 days",
        "Not seen on any day",
    ]
    assert rows[5].cells == ["not_shown", "shown", "shown", *["not_shown"] * 3, "uncounted"]


def test_a_days_picture_and_the_steps_chart_hold_its_wear_steps_and_diary():
    life = Life(3).walk(1, 9, LONG_WALK).walk(2, 10, LONG_WALK * 2)
    life.spend(1, 22, 3, life.state[10 * 3600])  # worn until one in the morning
    diary = PatientDiary(days=[DiaryDay(date=date(2026, 6, 2), falls=1)])
    report = present(ReportContent(summary=life.summary(), diary=diary))

    first, second, _ = report.pictures.days
    assert (first.worn, second.worn) == ([(480, 960)], [(0, 59), (480, 839)])
    assert (first.bars[9], second.bars[10], second.remark) == (50, 100, "1 fall")
    assert [(flag.column, flag.label) for flag in report.steps.charts[0].flags] == [(1, "1 fall")]


def test_long_text_is_printed_whole_behind_the_two_pages():
    def long(word, length):
        return " ".join(f"{word}{number}" for number in range(length))

    texts = {"conditions": long("c", 350), "why_not_simpler": "x" * 400}
    reason, notes = long("r", 700), long("n", 700)
    content = ReportContent(
        summary=living(LONG_WALK, days=14).summary(),
        case=CaseDetails(**texts),
        assessment=ClinicalAssessment(notes=notes),
        signature=Signature(level="K2", reason=reason, signer="A", signed_at=MONDAY, version=1),
    )
    pages = pages_of(render_report(content, "letter"))

    assert "in full on page 3" in pages[0]
    assert "In the appendix: Goals and notes" in pages[1]
    printed = set(" ".join(pages).split())
    assert printed >= {*reason.split(), *notes.split(), *texts["conditions"].split()}
    assert not any(len(word) > 120 for word in printed)  # which would run off the page


def test_a_thighs_limits_are_said_once():
    summary = living(LONG_WALK, days=5).summary(versions=ON_THIGH, warnings=(THIGH_LIMITS, "Cold."))
    verdict = present(ReportContent(summary=summary)).verdict
    assert verdict.warnings == ["Cold."]
    assert "Sitting includes lying" in verdict.unseen[-1]


def test_a_logo_is_checked_printed_and_no_part_of_what_was_signed(
    client_for, administrator, prosthetist, period, result
):
    def save(**entries):
        return open_form(client_for(administrator), reverse("clinic-settings")).send(**entries)

    def pictures_in(report):
        return len(PdfReader(io.BytesIO(report.pdf.read())).pages[0].images)

    assert "PNG or JPEG picture." in words(save(logo=SimpleUploadedFile("logo.png", b"text")))
    save(logo=png())
    first = sign_report(prosthetist, period, "K2")
    save(removes_logo="on")
    assert current_signature(result) == first
    assert (pictures_in(first), pictures_in(sign_report(prosthetist, period, "K2"))) == (1, 0)


def test_files_are_named_by_record_number_and_date(client, prosthetist, period, result):
    def name(route, *more):
        return client.get(reverse(route, args=[period.id, *more]))["Content-Disposition"]

    number = period.patient.reference
    assert f'"{number}_2026-06-06_k-level-report-draft.pdf"' in name("report-pdf")
    assert f'"{number}_2026-06-06_days.csv"' in name("export", "days")
    today = prosthetist.clinic.today()
    assert f'"{number}_{today}_wearing-your-sensor.pdf"' in name("period-wearing-sheet")
    signed_on = sign_report(prosthetist, period, "K2").content.signature.signed_at.date()
    assert f'"{number}_{signed_on}_k-level-report-v1.pdf"' in name("report-pdf")
    assert file_name('../é"\n7', date(2026, 6, 1), "a.pdf") == "é-7_2026-06-01_a.pdf"


def test_the_paragraph_for_the_notes_is_one_line_of_plain_text(client, prosthetist, period, result):
    def paragraph():
        return client.get(reverse("report", args=[period.id])).context["for_the_notes"]

    assert "Draft: not signed. Daily life shows at least K2." in paragraph()
    sign_report(prosthetist, period, **ON_POTENTIAL | {"reason": "Two\nlines"})
    assert "Expected level: K3 (Community walker). Two lines. Signed by" in paragraph()


def test_the_api_gives_the_details_as_they_stand_and_as_signed(client, prosthetist, period, result):
    headers = {"Authorization": f"Token {issue_token(prosthetist, name='Test')}"}
    save_case(prosthetist, period, component="A knee")
    signed = sign_report(prosthetist, period, **ON_POTENTIAL, registration_number="123")
    save_case(prosthetist, period, component="A foot")

    report = client.get(f"/api/v1/reports/{signed.id}/", headers=headers).json()
    case = client.get(f"/api/v1/periods/{period.id}/case/", headers=headers).json()
    assert (report["case"]["component"], case["component"]) == ("A knee", "A foot")
    assert (report["current_level"], report["registration_number"]) == ("K2", "123")


def test_the_next_period_is_offered_the_details_that_last(client, prosthetist, period, result):
    save_case(prosthetist, period, amputation_date="2021", weight_kg=70)
    later = Period.objects.create(patient=period.patient)
    store_analysis(later, living(LONG_WALK, days=1).analysis())
    open_form(client, reverse("case", args=[later.id])).send(component="A foot")
    assert case_details(later) == CaseDetails(amputation_date="2021", component="A foot")
