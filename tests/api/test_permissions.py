"""Every route that takes a token, as each kind of caller."""

from datetime import date

import pytest
from django.db import transaction
from django.urls import get_resolver, reverse
from rest_framework.test import APIClient

from clinic.consent.records import record_consent, withdraw_consent
from clinic.integration.tokens import issue_token
from clinic.models.audit import AuditEvent
from clinic.outcomes.own_levels import record_own_level
from clinic.patients.loans import lend_sensor
from clinic.reports.assessments import add_visit
from clinic.reports.corrections.writes import add_correction, add_observation
from clinic.reports.signing import sign_report
from clinic.reports.trials.signing import sign_trial
from clinic.sensor_checks.checks import start_check
from tests.api.conftest import client_with
from tests.api.records import ids, new_file, upload

CLINICAL = {"prosthetist", "reader", "integrator", "granted"}
EVERYONE = CLINICAL | {"administrator"}
WRITERS = {"prosthetist", "granted"}
CONSENT_TAKERS = {"prosthetist", "administrator"}

# Route: the row in its address, and who may use each method.
ROUTES = {
    "api-patients": (None, {"get": EVERYONE, "post": WRITERS}),
    "api-patient": ("patient", {"get": EVERYONE, "patch": WRITERS}),
    "api-patient-import": (None, {"post": {"prosthetist"}}),
    "api-consents": (None, {"get": EVERYONE, "post": CONSENT_TAKERS}),
    "api-consent": ("consent", {"get": EVERYONE}),
    "api-consent-withdraw": ("consent", {"post": CONSENT_TAKERS}),
    "api-periods": (None, {"get": CLINICAL, "post": WRITERS}),
    "api-period": ("period", {"get": CLINICAL, "patch": WRITERS, "delete": WRITERS}),
    "api-period-retry": ("period", {"post": WRITERS}),
    "api-period-split": ("period", {"post": WRITERS}),
    "api-period-legs": ("period", {"get": CLINICAL, "post": WRITERS}),
    "api-prostheses": (None, {"get": CLINICAL, "post": WRITERS}),
    "api-prosthesis": ("prosthesis", {"get": CLINICAL, "patch": WRITERS, "delete": WRITERS}),
    "api-period-files": ("period", {"get": CLINICAL, "post": WRITERS}),
    "api-uploads": ("period", {"post": WRITERS, "options": CLINICAL}),
    "api-upload": (
        "file",
        {"head": CLINICAL, "options": CLINICAL, "patch": WRITERS, "delete": WRITERS},
    ),
    "api-period-wearing-sheet": ("period", {"get": CLINICAL}),
    "api-loans": (None, {"get": CLINICAL, "post": WRITERS}),
    "api-loan": ("loan", {"get": CLINICAL, "patch": WRITERS}),
    "api-files": (None, {"get": CLINICAL}),
    "api-file": ("file", {"get": CLINICAL, "delete": WRITERS}),
    "api-file-confirm": ("file", {"post": WRITERS}),
    "api-file-answer": ("file", {"post": WRITERS}),
    "api-sensor-checks": (None, {"get": CLINICAL, "post": WRITERS}),
    "api-sensor-check": ("check", {"get": CLINICAL, "delete": WRITERS}),
    "api-jobs": (None, {"get": CLINICAL}),
    "api-job": ("job", {"get": CLINICAL}),
    "api-case": ("period", {"get": CLINICAL}),
    "api-summary": ("period", {"get": CLINICAL}),
    "api-days": ("period", {"get": CLINICAL}),
    "api-walks": ("period", {"get": CLINICAL}),
    "api-strides-csv": ("period", {"get": CLINICAL}),
    "api-strides-parquet": ("period", {"get": CLINICAL}),
    "api-behaviour-csv": ("period", {"get": CLINICAL}),
    "api-period-pdf": ("period", {"get": CLINICAL}),
    "api-period-diary": ("period", {"get": CLINICAL, "patch": WRITERS}),
    "api-period-corrections": ("period", {"get": CLINICAL, "post": {"prosthetist"}}),
    "api-correction": ("correction", {"get": CLINICAL, "delete": {"prosthetist"}}),
    "api-period-seen": ("period", {"get": CLINICAL, "post": {"prosthetist"}}),
    "api-seen": ("seen", {"get": CLINICAL, "delete": {"prosthetist"}}),
    "api-reports": (None, {"get": CLINICAL}),
    "api-report": ("report", {"get": CLINICAL}),
    "api-report-summary": ("report", {"get": CLINICAL}),
    "api-report-pdf": ("report", {"get": CLINICAL}),
    "api-assessments": (None, {"get": CLINICAL}),
    "api-assessment": ("assessment", {"get": CLINICAL}),
    "api-trials": (None, {"get": CLINICAL}),
    "api-trial": ("trial", {"get": CLINICAL}),
    "api-trial-pdf": ("trial", {"get": CLINICAL}),
    "api-outcomes": (None, {"get": CLINICAL}),
    "api-outcomes-agreement": (None, {"get": CLINICAL}),
    "api-outcomes-preview": (None, {"get": CLINICAL}),
    "api-outcomes-research": (None, {"get": {"prosthetist", "reader"}}),
    "api-own-levels": (None, {"get": CLINICAL}),
    "api-own-level": ("own_level", {"get": CLINICAL}),
    "api-removals": (None, {"get": EVERYONE}),
    "fhir-patient": ("patient", {"get": EVERYONE}),
    "fhir-consent": ("consent", {"get": EVERYONE}),
    "fhir-observation": ("observation", {"get": CLINICAL}),
    "fhir-diagnosticreport": ("period", {"get": CLINICAL}),
}
for kind in ("patient", "consent", "observation", "diagnosticreport"):
    readers = ROUTES[f"fhir-{kind}"][1]["get"]
    ROUTES[f"fhir-{kind}-search"] = (None, {"get": readers})
    ROUTES[f"fhir-{kind}-post-search"] = (None, {"post": readers})
PUBLIC = {"api-schema", "api-docs", "api-unknown", "fhir-metadata", "fhir-unknown"}
# Here, where no one is removed and no signature is current.
SHOW_NO_ONE = {"api-removals", "api-outcomes-agreement", "api-outcomes-preview"}
RESULTS = ["summary", "days", "walks", "strides-csv", "strides-parquet", "period-pdf"]
RESULTS += ["period-diary", "period-corrections", "period-seen"]


@pytest.fixture
def rows(prosthetist, patient, period, result):
    correction = add_correction(prosthetist, period, "not_slope", "Lives on the flat")
    seen = add_observation(prosthetist, period, "walks", "Walked in", date(2025, 3, 4))
    report = sign_report(prosthetist, period, "K2")
    visit = add_visit(prosthetist, patient, date=date(2025, 1, 6))
    trial = sign_trial(prosthetist, patient, [visit.id, period.id], "Knee", "A gain")
    file = new_file(prosthetist, period)
    return {
        "patient": patient.id,
        "consent": patient.consents.get().id,
        "period": period.id,
        "prosthesis": patient.prostheses.create(name="Blade").id,
        "file": file.id,
        "loan": lend_sensor(
            prosthetist, period, serial_number="1", due_on=patient.clinic.today()
        ).id,
        "job": file.jobs.get().id,
        "report": report.id,
        "own_level": record_own_level(prosthetist, period, "K2").id,
        "assessment": visit.id,
        "trial": trial.id,
        "correction": correction.id,
        "seen": seen.id,
        "check": start_check(prosthetist, patient, upload()).id,
        "observation": f"{period.id}-k-level-indicated",
    }


def answers(client, rows):
    for route, (row, methods) in ROUTES.items():
        address = reverse(route, args=[rows[row]] if row else [])
        for method, allowed in methods.items():
            with transaction.atomic():
                response = client.generic(method, address)
                transaction.set_rollback(True)
            yield f"{method} {route}", row, allowed, response


def test_the_table_holds_every_route_and_method():
    served = {
        pattern.name: set(getattr(pattern.callback, "actions", ()))
        for include in get_resolver("api.urls").url_patterns
        for pattern in include.url_patterns
        if pattern.name not in PUBLIC
    }
    assert served.keys() == ROUTES.keys()
    assert {r: served[r] - {"head"} for r in served} == {
        route: methods.keys() - {"head"} for route, (_, methods) in ROUTES.items()
    }


@pytest.mark.long
def test_each_role_can_do_its_own_work_only(
    api, granted, prosthetist, administrator, integrator, rows
):
    clients = {
        "prosthetist": api(prosthetist),
        "reader": client_with(issue_token(prosthetist, name="Reads")),
        "administrator": api(administrator),
        "integrator": api(integrator),
        "granted": granted,
    }
    for caller, client in clients.items():
        for action, _, allowed, response in answers(client, rows):
            # An empty request is often invalid, but only once it has been let in.
            expected = {200, 204, 400, 412} if caller in allowed else {403}
            assert response.status_code in expected, (caller, action, response.content)


def test_without_a_token_nothing_opens_even_when_signed_in(client_for, prosthetist, rows):
    for client in (client_for(prosthetist), client_with("kst_unknown")):
        for action, _, _, response in answers(client, rows):
            scheme = "Bearer" if response.request["PATH_INFO"].startswith("/fhir/") else "Token"
            assert (response.status_code, response["WWW-Authenticate"]) == (401, scheme), action


def assert_sees_nothing(client, caller, rows):
    for action, row, allowed, response in answers(client, rows):
        if row and caller in allowed:
            assert response.status_code == 404, action
        elif "removals" not in action:
            text = response.getvalue().decode()
            assert str(rows["patient"]) not in text, action
            assert str(rows["period"]) not in text, action


def test_another_clinic_sees_nothing(api, outsider, rows):
    client = api(outsider)
    assert_sees_nothing(client, "prosthetist", rows)
    for route in ("consents", "periods", "prostheses"):
        body = {"patient": rows["patient"], "purposes": ["analysis"]}
        assert client.post(f"/api/v1/{route}/", body).status_code == 404


def test_an_integrator_sees_nothing_without_consent_to_sharing(granted, prosthetist, patient, rows):
    record_consent(prosthetist, patient, ["analysis"])
    assert_sees_nothing(granted, "granted", rows)


def test_after_a_withdrawal_a_prosthetist_keeps_only_signed_reports(
    api, prosthetist, patient, rows
):
    withdraw_consent(prosthetist, patient.consents.get())
    client = api(prosthetist)
    for name in RESULTS:
        response = client.get(reverse(f"api-{name}", args=[rows["period"]]))
        assert (response.status_code, response.json()["code"]) == (403, "consent_required")
    assert client.get(f"/api/v1/periods/{rows['period']}/").json()["result"] is None
    assert client.get(f"/api/v1/reports/{rows['report']}/report.pdf").status_code == 200
    [entry] = client.get("/fhir/Observation").json()["entry"]
    assert entry["resource"]["code"]["coding"][0]["code"] == "k-level-signed"


def test_sharing_without_analysis_gives_an_integrator_no_results(
    api, prosthetist, integrator, patient, rows
):
    record_consent(prosthetist, patient, ["sharing"])
    client = api(integrator)
    period = client.get(f"/api/v1/periods/{rows['period']}/").json()
    assert (period["result"], period["signature"]) == (None, None)
    assert ids(client.get("/api/v1/reports/")) == []
    for kind in ("Observation", "DiagnosticReport"):
        assert client.get(f"/fhir/{kind}").json()["total"] == 0


def test_a_write_token_does_not_outlive_its_role(api, prosthetist):
    client = api(prosthetist)
    prosthetist.is_prosthetist, prosthetist.is_integrator = False, True
    prosthetist.save()
    assert client.post("/api/v1/patients/", {"reference": "N-9"}).status_code == 403


def test_every_read_is_audited(api, integrator, patient, rows):
    client = api(integrator)
    for route, (row, methods) in ROUTES.items():
        if "integrator" in methods.get("get", ()) and route not in SHOW_NO_ONE:
            client.get(reverse(route, args=[rows[row]] if row else []))
            events = AuditEvent.objects.filter(user=integrator, patient=patient, channel="api")
            assert events.filter(route__endswith=route).exists(), route


def test_the_descriptions_need_no_token(db):
    for route in ("api-schema", "api-docs", "fhir-metadata"):
        assert APIClient().get(reverse(route)).status_code == 200
