import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analytics.personal import Tap
from clinic.calibration.walks import (
    correct_labels,
    give_recording,
    remove_walk,
    save_taps,
    start_walk,
)
from clinic.operations.job_runner import run_queued_jobs
from clinic.patients.periods import update_period
from clinic.reports.signing import sign_report
from clinic.runtime.storage import files_under
from tests.analytics.personal.courses import COURSE, HOME, course
from tests.clinic.calibration.walks import analysed_period, summary_of, upload_of


def fit(walk):
    run_queued_jobs()
    walk.refresh_from_db()
    return walk


def labels_form(labels):
    data = {"form-TOTAL_FORMS": len(labels), "form-INITIAL_FORMS": len(labels)}
    return data | {f"form-{n}-{k}": v for n, row in enumerate(labels) for k, v in row.items()}


def test_a_model_serves_only_its_own_prosthesis_and_goes_with_its_walk(prosthetist, tapped):
    period = analysed_period(prosthetist, tapped.patient, prosthesis=" carbon  FOOT")
    assert not summary_of(period).versions.is_terrain_personal
    give_recording(prosthetist, tapped, upload_of(course()))
    fit(tapped)
    assert summary_of(period).versions.calibration == tapped.outcome
    assert summary_of(period).versions.is_terrain_personal

    update_period(prosthetist, period, prosthesis="Another foot")
    assert summary_of(period).versions.calibration is None
    assert "names this period's prosthesis" in summary_of(period).warnings[-1]

    update_period(prosthetist, period, prosthesis=tapped.prosthesis)
    assert summary_of(period).versions.is_terrain_personal
    remove_walk(prosthetist, tapped)
    assert summary_of(period).versions.calibration is None


def test_a_signed_period_is_left_as_it_was(prosthetist, tapped):
    period = analysed_period(prosthetist, tapped.patient)
    sign_report(prosthetist, period, "K2", "Seen in the clinic.")
    give_recording(prosthetist, tapped, upload_of(course()))
    assert fit(tapped).status == "fitted"
    assert summary_of(period).versions.calibration is None


def test_a_period_can_be_moved_to_the_thigh(prosthetist, fitted):
    period = analysed_period(prosthetist, fitted.patient)
    update_period(prosthetist, period, placement="thigh")
    versions = summary_of(period).versions
    assert (versions.placement, versions.calibration) == ("thigh", None)


def test_a_lost_model_file_costs_a_warning_and_not_the_report(prosthetist, fitted):
    fitted.model.storage.delete(fitted.model.name)
    assert "cannot be read" in summary_of(analysed_period(prosthetist, fitted.patient)).warnings[-1]


def test_the_walk_is_found_in_a_period_s_file(prosthetist, tapped, client_for):
    period = analysed_period(prosthetist, tapped.patient, course(HOME + COURSE + HOME[:2]))
    client_for(prosthetist).post(tapped.get_absolute_url(), {"source": period.files.get().id})
    assert fit(tapped).outcome.terrain.is_won
    assert tapped.labels[0].start_s == pytest.approx(60, abs=0.1)


def test_only_the_walk_s_minutes_are_kept(queued, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        fit(queued)
    assert set(files_under(queued.patient.folder)) == {queued.signal.name, queued.model.name}


def test_a_doubtful_match_waits_for_the_clinician(prosthetist, tapped, client_for):
    give_recording(prosthetist, tapped, upload_of(course(HOME, seed=1)))
    assert (fit(tapped).status, bool(tapped.model)) == ("to_check", False)

    client, address = client_for(prosthetist), reverse("calibration-labels", args=[tapped.id])
    rows = [{"start_s": 0, "end_s": 90, "terrain": "level"}] * 2
    assert "overlap at 0.0 s" in client.post(address, labels_form(rows)).text
    client.post(address, labels_form([rows[0], rows[1] | {"DELETE": "on"}]))
    assert (fit(tapped).status, set(tapped.outcome.strides)) == ("fitted", {"level"})


def test_an_unusable_file_fails_with_its_cause_and_loses_nothing(prosthetist, fitted):
    give_recording(prosthetist, fitted, SimpleUploadedFile("notes.txt", b"Not a recording."))
    assert (fit(fitted).status, bool(fitted.model), bool(fitted.signal)) == ("failed", True, True)
    assert "try again" not in fitted.message


def test_late_or_malformed_taps_change_nothing(prosthetist, tapped, client_for):
    def send(revision, terrain):
        taps = json.dumps([{"at_s": 0, "terrain": terrain}])
        data = {"taps": taps, "revision": revision, "first_tap_ms": 5}
        return client.post(reverse("calibration-taps", args=[tapped.id]), data).status_code

    client = client_for(prosthetist)
    assert [send(3, "grass"), send(2, "level"), send(4, "lava")] == [204, 204, 400]
    tapped.refresh_from_db()
    assert [tap.terrain for tap in tapped.taps] == ["grass"]


def send_taps(client, walk, times_s, revision, undone_s=()):
    taps = json.dumps([{"at_s": at_s, "terrain": "level"} for at_s in times_s])
    data = {"taps": taps, "revision": revision, "first_tap_ms": 5, "undone_s": json.dumps(undone_s)}
    return client.post(reverse("calibration-taps", args=[walk.id]), data)


def test_a_second_phone_replaces_taps_only_once_it_has_seen_them(prosthetist, patient, client_for):
    walk, client = start_walk(prosthetist, patient, "Foot"), client_for(prosthetist)
    assert [send_taps(client, walk, [0, 4], 2).status_code for _twice in range(2)] == [204, 204]
    for revision in (1, 2, 9):
        answer = send_taps(client, walk, [0, 7], revision)
        assert (answer.status_code, len(answer.json()["saved"]["taps"])) == (409, 2)
    assert send_taps(client, walk, [0, 7], 9, undone_s=["four"]).status_code == 400
    assert send_taps(client, walk, [0, 7], 9, undone_s=[4]).status_code == 204
    assert [tap.at_s for tap in fit(walk).taps] == [0, 7]


def test_taps_that_come_after_the_recording_are_kept(prosthetist, fitted, client_for):
    later = Tap(at_s=fitted.taps[-1].at_s + 1, terrain="grass")
    save_taps(prosthetist, fitted, [*fitted.taps, later], revision=2, first_tap_ms=0, undone_s=[])
    assert fit(fitted).taps[-1] == later
    assert "Give it again" in client_for(prosthetist).get(fitted.get_absolute_url()).text


def test_a_wrong_recording_costs_the_model_only_if_that_was_chosen(prosthetist, fitted, client_for):
    correct_labels(prosthetist, fitted, fitted.labels[1:])
    before = fit(fitted).model.name, fitted.signal.name, fitted.labels, fitted.outcome
    client, address = client_for(prosthetist), fitted.get_absolute_url()
    assert "with any corrections" in client.get(address).text

    client.post(address, {"upload": upload_of(course(HOME, seed=1))})
    assert (fit(fitted).model.name, fitted.signal.name, fitted.labels, fitted.outcome) == before
    assert (fitted.status, fitted.upload.name) == ("fitted", "")
    assert "so it was not used" in client.get(address).text

    client.post(address, {"upload": upload_of(course(HOME, seed=1)), "discard_model": "on"})
    assert (fit(fitted).status, bool(fitted.model), fitted.outcome) == ("to_check", False, None)


def test_the_badge_claims_a_personal_model_only_while_a_period_uses_it(
    prosthetist, fitted, client_for
):
    def is_claimed():
        run_queued_jobs()
        page = client_for(prosthetist).get(fitted.patient.get_absolute_url()).text
        assert ("Personal model" in page) != ("no period uses it" in page)
        return "Personal model" in page

    assert not is_claimed()
    period = analysed_period(prosthetist, fitted.patient, prosthesis="Another foot")
    assert not is_claimed()
    update_period(prosthetist, period, prosthesis=fitted.prosthesis)
    meanwhile = client_for(prosthetist).get(fitted.get_absolute_url()).text
    assert "a period is being analysed" in meanwhile
    assert "no period uses" not in meanwhile.lower()
    assert is_claimed()
    update_period(prosthetist, period, placement="thigh")
    assert not is_claimed()
