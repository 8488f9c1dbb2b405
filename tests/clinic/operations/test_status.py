from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from prometheus_client.parser import text_string_to_metric_families

from clinic import tasks
from clinic.analysis.job_queue import queue_fit
from clinic.calibration.walks import start_walk
from clinic.models.results import Result
from clinic.operations import checks
from clinic.operations.file_integrity import check_stored_files, count_damaged
from clinic.recordings.files import add_file, delete_raw_content
from clinic.reports.signing import sign_report
from clinic.runtime.storage import sha256_of
from tests.api.records import new_period
from tests.consents import withdraw
from tests.recordings import STEPS, walk_upload

WARNING = "No analysis worker is alive."


def test_administrators_are_told_when_no_worker_is_alive(client_for, administrator):
    assert WARNING in client_for(administrator).get("/administration/status/").text
    tasks.run_jobs()
    assert WARNING not in client_for(administrator).get("/administration/status/").text


@pytest.mark.parametrize(("broken", "status"), [("broker", 200), ("database", 503)])
def test_readiness_names_what_is_missing(client, clinic, monkeypatch, broken, status):
    assert client.get("/health/ready").json() == {"database": True, "broker": True, "storage": True}
    monkeypatch.setitem(checks.CHECKS, broken, checks.Check(lambda: 1 / 0, ""))

    response = client.get("/health/ready")

    assert (response.status_code, response.json()[broken]) == (status, False)
    assert client.get("/health/live").status_code == 200


def test_metrics_need_their_token_and_count_jobs(client, settings, prosthetist, period):
    add_file(prosthetist, period, walk_upload())
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "a-token"
    assert client.get("/metrics").status_code == 404

    text = client.get("/metrics", headers={"Authorization": "Bearer a-token"}).text

    samples = [
        sample for family in text_string_to_metric_families(text) for sample in family.samples
    ]
    values = {(sample.name, *sample.labels.values()): sample.value for sample in samples}
    assert [values["kstride_check_passes", name] for name in ("storage", "workers")] == [1, 0]
    assert values["kstride_jobs", "queued"] == 1
    assert values["kstride_worker_alive", "analysis"] == 0


def test_a_changed_or_missing_file_is_found_until_it_is_put_back(
    prosthetist, outsider, period, run_jobs
):
    raw = Path(add_file(prosthetist, period, walk_upload()).content.path)
    run_jobs()
    signed = sign_report(prosthetist, period, "K2", "From the clinic's own tests")
    content = raw.read_bytes()
    raw.write_bytes(content.replace(b"1", b"2", 1))
    default_storage.delete(signed.pdf.name)

    check_stored_files()
    assert (count_damaged(prosthetist.clinic), count_damaged(outsider.clinic)) == (1, 0)
    assert sha256_of(default_storage.open(signed.pdf.name)) == signed.sha256  # typeset again

    raw.write_bytes(content)
    check_stored_files()
    assert count_damaged() == 0


@pytest.mark.parametrize("has_raw_file", [True, False])
def test_a_period_is_analysed_again_only_on_request(prosthetist, period, run_jobs, has_raw_file):
    file = add_file(prosthetist, period, walk_upload())
    run_jobs()
    signed, old = sign_report(prosthetist, period, "K2", "A reason"), Result.objects.get()
    if not has_raw_file:
        delete_raw_content(file)

    call_command("reanalyse", "--all", verbosity=0)
    run_jobs()

    assert Result.objects.get().id != old.id
    assert Result.objects.get().summary.steps == STEPS
    assert file.jobs.count() == 1 + has_raw_file
    assert period.signed_reports.get().content_json == signed.content_json


def test_an_unknown_period_is_named(patient):
    with pytest.raises(CommandError, match=str(patient.id)):
        call_command("reanalyse", "--period", str(patient.id))


def test_a_period_without_consent_is_not_analysed_again(period):
    withdraw(period.patient)
    with pytest.raises(CommandError, match="no consent"):
        call_command("reanalyse", "--period", str(period.id))


def test_the_status_page_counts_only_the_clinics_own_jobs(
    client_for, administrator, prosthetist, outsider, period
):
    add_file(prosthetist, period, walk_upload())
    add_file(outsider, new_period(outsider), walk_upload())
    queue_fit(start_walk(prosthetist, period.patient, "Carbon foot"))
    page = client_for(administrator).get("/administration/status/")
    assert page.context["jobs"]["queued"] == 2
