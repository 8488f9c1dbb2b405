"""The OpenAPI document is complete, true, and enough to generate a client from."""

import importlib
import json
import os
import re
import subprocess
import sys
import time
from io import BytesIO

import pytest
from django.core.management import call_command

from analytics.readers.recording import ReadOptions
from api.rest.docs import openapi_schema
from api.rest.reports import PDF
from api.rest.results import PARQUET
from clinic.recordings.files import add_file
from clinic.reports.signing import sign_report
from tests.analytics.summary.lives import MONDAY
from tests.api.records import new_period, secret_for, upload, walking_csv

# KSTRIDE_FUZZ_EXAMPLES=50 searches for longer, and adds the boundary and stateful phases.
EXAMPLES = os.environ.get("KSTRIDE_FUZZ_EXAMPLES")
EFFORT = (
    ("--max-examples", EXAMPLES) if EXAMPLES else ("--max-examples", "6", "--phases", "fuzzing")
)
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


def run(module, *arguments, folder):
    done = subprocess.run(
        [sys.executable, "-m", module, *arguments], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_the_schema_is_valid_and_made_without_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "openapi: 3.1" in (tmp_path / "schema.yml").read_text()


def test_every_field_and_parameter_is_typed_and_described():
    schema = openapi_schema()
    fields = {
        f"{owner}.{name}": field
        for owner, component in schema["components"]["schemas"].items()
        for name, field in component.get("properties", {}).items()
    }
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            assert operation["summary"]
            for parameter in operation.get("parameters", []):
                fields[f"{method} {path} {parameter['name']}"] = parameter | parameter["schema"]
    assert [name for name, field in fields.items() if not field.get("description")] == []
    typed = {"type", "$ref", "allOf", "anyOf", "oneOf"}
    assert [name for name, field in fields.items() if not typed & field.keys()] == []


@pytest.mark.long
def test_no_time_of_day_claims_an_offset():
    """JSON Schema's `time` has one, and a possible fall's "13:12:13" does not."""
    assert '"format": "time"' not in json.dumps(openapi_schema(), default=str)


def test_a_generated_client_does_the_whole_job(
    live_server, worker, prosthetist, tmp_path, monkeypatch
):
    downloads = dict.fromkeys([PDF, PARQUET], "application/octet-stream")
    config = {"post_hooks": [], "content_type_overrides": downloads}
    (tmp_path / "config.json").write_text(json.dumps(config))
    schema = f"{live_server.url}/api/v1/schema/"
    options = ["--meta", "none", "--config", "config.json", "--fail-on-warning"]
    run("openapi_python_client", "generate", "--url", schema, *options, folder=tmp_path)
    monkeypatch.syspath_prepend(tmp_path)

    def generated(module):
        return importlib.import_module(f"kstride_client.{module}")

    def call(operation, *arguments, **options):
        module = generated(f"api.{operation.split('_')[0]}.{operation}")
        response = module.sync_detailed(*arguments, client=client, **options)
        assert response.status_code < 300, response.content
        return response.parsed

    models = generated("models")
    with generated("client").AuthenticatedClient(
        live_server.url, secret_for(prosthetist)
    ) as client:
        patient = call("patients_create", body=models.PatientRequest(reference="N-7"))
        purposes = [models.ConsentRequestPurposesItem.ANALYSIS]
        call("consents_create", body=models.ConsentRequest(patient=patient.id, purposes=purposes))
        period = call("periods_create", body=models.PeriodRequest(patient=patient.id))
        file = generated("types").File(BytesIO(walking_csv()), "walk.csv")
        call("periods_files_create", period.id, body=models.UploadRequest(file=file))
        deadline = time.monotonic() + 120
        while call("periods_retrieve", period.id).status != "ready":
            assert time.monotonic() < deadline
            time.sleep(0.2)
        assert call("periods_summary", period.id).steps == pytest.approx(52, abs=4)
        assert call("periods_pdf", period.id).payload.read(5) == b"%PDF-"
        assert [row.id for row in call("periods_list").results] == [period.id]


@pytest.mark.long
def test_schemathesis_finds_no_server_error_and_no_departure(
    live_server, prosthetist, period, result, run_jobs, tmp_path
):
    other = new_period(prosthetist)
    file = add_file(prosthetist, other, upload(walking_csv()), ReadOptions(start=MONDAY))
    run_jobs()
    assert file.period.files.get().infos[0].first_timestamp
    known = {
        "patients": period.patient_id,
        "consents": period.patient.consents.get().id,
        "periods": period.id,
        "files": file.id,
        "jobs": file.jobs.get().id,
        "reports": sign_report(prosthetist, period, "K2").id,
    }
    # Made-up ids would find little but 404.
    (tmp_path / "schemathesis.toml").write_text(
        "".join(
            f'[[operations]]\ninclude-path-regex = "^/api/v1/{route}/"\n'
            f'parameters = {{ "path.id" = "{id}", "body.patient" = "{other.patient_id}" }}\n'
            for route, id in known.items()
        )
    )
    # What ends consent or removes rows comes last, or the rest would find little but 403 and 404.
    for selection in ("--exclude-operation-id-regex", "--include-operation-id-regex"):
        output = run(
            "schemathesis.cli",
            *("run", f"{live_server.url}/api/v1/schema/", "--checks", CHECKS, "--seed", "1"),
            *("--header", f"Authorization: Token {secret_for(prosthetist)}"),
            *(selection, "consents_create|withdraw|delete", *EFFORT),
            *("--request-timeout", "120"),  # a busy machine is no finding
            *("--generation-database", "none", "--suppress-health-check", "all", "--no-color"),
            folder=tmp_path,
        )
        print(output)
        assert re.search(r"(\d+) generated, \1 passed", output)
