"""Errors, retries, ETags and the cost of a list."""

import threading
from unittest.mock import Mock

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from clinic.models.periods import Period
from clinic.recordings.files import remove_file
from clinic.reports.signing import sign_report
from tests.api.records import WEEK, new_file, new_period, upload
from tests.fixtures import store_analysis

KEY = {"Idempotency-Key": "visit-17"}


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("patients", {}, "reference"),
        ("patients", {"reference": "n-001"}, "reference"),
        ("patients", {"reference": "a\0b"}, "reference"),
        ("patients", {"reference": "N-2", "timezone": "Mars/Olympus"}, "timezone"),
        ("consents", {"purposes": []}, "purposes"),
        ("consents", {"purposes": ["selling"]}, "purposes.0"),
        ("consents", {"purposes": ["analysis"], "given_by": "representative"}, "representative"),
        ("periods", {"patient": "N-001"}, "patient"),
        ("periods", {"first_date": "2026-06-09", "last_date": "2026-06-01"}, "last_date"),
        ("periods", {"sensor_height_m": "nan"}, "sensor_height_m"),
        ("periods", {"sensor_height_m": 20}, "sensor_height_m"),
    ],
)
def test_an_error_names_its_field(api, prosthetist, patient, route, body, field):
    response = api(prosthetist).post(f"/api/v1/{route}/", {"patient": patient.id} | body)
    assert response["Content-Type"] == "application/problem+json"
    problem = response.json()
    assert (response.status_code, problem["status"], problem["title"]) == (400, 400, "Bad Request")
    assert [error["field"] for error in problem["errors"]] == [field]


@pytest.mark.parametrize(
    ("method", "address", "body", "status"),
    [
        ("GET", "patients/?cursor=made-up", "", 400),
        ("GET", "patients/?page_size=0", "", 400),
        ("GET", "patients/?updated_since=0001-01-01T00:00:00%2B10:00", "", 400),
        ("GET", "patients/N-001/", "", 404),
        ("POST", "patients", "{}", 404),
        ("PUT", "patients/", "{}", 405),
        ("POST", "patients/", "{", 400),
        ("POST", "patients/", "[]", 400),
        pytest.param("POST", "patients/", "[" * 100_000, 400, id="deeply nested"),
        ("POST", "patients/", '{"reference": "N-2", "side": "\\ud800"}', 400),
    ],
)
def test_every_refusal_has_the_one_format(api, prosthetist, method, address, body, status):
    response = api(prosthetist).generic(method, f"/api/v1/{address}", body, "application/json")
    assert response["Content-Type"] == "application/problem+json"
    assert response.status_code == response.json()["status"] == status


def test_a_body_of_the_wrong_kind_is_told_the_right_one(api, prosthetist, period):
    refused = api(prosthetist).post(f"/api/v1/periods/{period.id}/files/", {"file": "a,b"})
    assert refused.status_code == 415
    assert refused.json()["detail"].endswith("Send multipart/form-data.")


def test_a_lost_database_asks_for_another_try(api, prosthetist, monkeypatch, caplog):
    monkeypatch.setattr("api.rest.patients.patients_for", Mock(side_effect=OperationalError))
    response = api(prosthetist).get("/api/v1/patients/")
    assert (response.status_code, response.json()["code"]) == (503, "database_unavailable")
    assert response["Retry-After"] == "30"
    assert "OperationalError" in caplog.text


def test_a_fault_of_ours_is_logged_and_gives_nothing_away(api, prosthetist, monkeypatch, caplog):
    monkeypatch.setattr("api.rest.patients.patients_for", lambda user: {}["a secret"])
    client = api(prosthetist)
    client.raise_request_exception = False
    response = client.get("/api/v1/patients/")
    assert response.json()["status"] == 500
    assert "secret" not in response.text
    assert response.exc_info[0] is KeyError


def test_a_refused_upload_is_read_to_its_end_so_that_the_refusal_arrives(api, integrator, period):
    address = f"/api/v1/periods/{period.id}/files/"
    refused = api(integrator).post(address, {"file": upload(b"1" * 3_000_000)}, "multipart")
    assert (refused.status_code, refused.wsgi_request.read()) == (403, b"")


def test_a_retried_post_creates_once(api, prosthetist, period):
    client = api(prosthetist)
    requests = {
        "patients/": lambda: {"reference": "N-7"},
        "consents/": lambda: {"patient": period.patient_id, "purposes": ["analysis"]},
        "periods/": lambda: {"patient": period.patient_id},
        f"periods/{period.id}/files/": lambda: {"file": upload()},
    }
    for route, body in requests.items():
        address, key = f"/api/v1/{route}", {"Idempotency-Key": route}
        before = len(client.get(address).json()["results"])
        first, again = (client.post(address, body(), "multipart", headers=key) for _ in range(2))
        assert (again.status_code, again.json()) == (201, first.json())
        assert len(client.get(address).json()["results"]) == before + 1


def test_a_key_is_for_one_users_one_successful_request(api, prosthetist, colleague, period):
    def send(user, content):
        address = f"/api/v1/periods/{period.id}/files/"
        return api(user).post(address, {"file": upload(content)}, "multipart", headers=KEY)

    assert send(prosthetist, b"").status_code == 400
    assert send(prosthetist, b"one").status_code == 201
    assert send(prosthetist, b"two").json()["code"] == "key_reused"
    assert send(colleague, b"two").status_code == 201
    remove_file(prosthetist, period.files.first())
    assert send(prosthetist, b"one").status_code == 409


@pytest.mark.django_db(transaction=True)
def test_retries_that_race_create_once(api, prosthetist, patient):
    clients, created = [api(prosthetist) for _ in range(4)], []

    def send(client):
        created.append(client.post("/api/v1/periods/", {"patient": patient.id}, headers=KEY))
        connection.close()

    threads = [threading.Thread(target=send, args=[client]) for client in clients]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [response.json()["id"] for response in created] == [str(Period.objects.get().id)] * 4


@pytest.mark.parametrize("route", ["", "summary/", "days/", "strides.csv", "report.pdf"])
def test_an_unchanged_resource_is_not_sent_again(api, prosthetist, period, result, route):
    client, address = api(prosthetist), f"/api/v1/periods/{period.id}/"
    known = {"If-None-Match": client.get(address + route)["ETag"]}
    assert client.get(address + route, headers=known).status_code == 304
    client.patch(address, {"first_date": "2026-06-02"})
    assert client.get(address + route, headers=known).status_code == 200


def test_a_mistyped_filter_is_refused_and_not_ignored(api, prosthetist, period):
    response = api(prosthetist).get("/api/v1/periods/", {"patient_id": period.patient_id})
    [error] = response.json()["errors"]
    assert (response.status_code, error["field"]) == (400, "patient_id")
    assert "patient," in error["detail"]


@pytest.mark.parametrize("route", ["patients", "periods"])
def test_a_change_does_not_overwrite_one_that_its_sender_has_not_seen(
    api, prosthetist, period, route
):
    client = api(prosthetist)
    address = f"/api/v1/{route}/{period.id if route == 'periods' else period.patient_id}/"
    seen = {"If-Match": client.get(address)["ETag"]}
    assert client.patch(address, {"prosthesis": "First"}, headers=seen).status_code == 200
    assert client.patch(address, {"prosthesis": "Second"}, headers=seen).status_code == 412
    assert client.get(address).json()["prosthesis"] == "First"


def test_a_lists_query_count_does_not_grow_with_its_rows(api, prosthetist, integrator):
    def add_patient():
        period = new_period(prosthetist)
        store_analysis(period, WEEK)
        sign_report(prosthetist, period, "K2")
        remove_file(prosthetist, new_file(prosthetist, new_period(prosthetist)))
        new_file(prosthetist, period)
        return period

    def queries(address):
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        return len(captured)

    client, period = api(integrator), add_patient()
    client.get("/api/v1/patients/")  # notes the token's first use
    rest = ("patients", "consents", "periods", "files", "jobs", "reports", "removals")
    fhir = ("Patient", "Consent", "Observation", "DiagnosticReport")
    lists = [f"/api/v1/{name}/" for name in rest] + [f"/fhir/{name}?_count=999" for name in fhir]
    few = {address: queries(address) for address in lists}
    for _ in range(3):
        add_patient()
    assert {address: queries(address) for address in lists} == few
    for name in ("days", "walks"):
        address = f"/api/v1/periods/{period.id}/{name}/"
        assert queries(f"{address}?page_size=1") == queries(address)
