from collections import Counter

import pytest
from fhir.resources.R4B import get_fhir_model_class
from fhirpy import SyncFHIRClient

from api.fhir.codes import KSTRIDE
from clinic.consent.records import withdraw_consent
from clinic.models.patients import Patient
from clinic.reports.exclusions import exclude_day
from clinic.reports.signing import sign_report
from tests.analytics.summary.lives import LONG_WALK, NO_SLOPES, RUN, Life, living, part
from tests.api.records import DAILY_STEPS, LIFE, WEEK, new_period, secret_for
from tests.fixtures import store_analysis

STEPS = "http://loinc.org|41950-7"
# fhir.resources does not check codes against the specification's value sets.
STATUSES = {
    "Consent": {"active", "inactive"},
    "Observation": {"preliminary", "final", "amended"},
    "DiagnosticReport": {"preliminary", "final", "amended"},
}


def assert_nothing_empty(value):
    assert value not in (None, "", [], {})
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            assert_nothing_empty(inner)


def valid(resource):
    kind = resource["resourceType"]
    get_fhir_model_class(kind).model_validate(resource)
    assert_nothing_empty(resource)
    if kind in STATUSES:
        assert resource["status"] in STATUSES[kind]
    if kind == "Observation":  # obs-6
        assert any(key.startswith("value") for key in resource) != ("dataAbsentReason" in resource)
    if kind == "Consent":  # ppc-1
        assert "policyRule" in resource
    return resource


@pytest.fixture
def search(api, prosthetist):
    client = api(prosthetist)

    def find(kind, **query):
        bundle = valid(client.get(f"/fhir/{kind}", query).json())
        assert all(entry["fullUrl"] for entry in bundle.get("entry", []))
        return [valid(entry["resource"]) for entry in bundle.get("entry", [])]

    return find


def days_of(observations):
    return [int(found["effectivePeriod"]["start"][8:10]) for found in observations]


def test_a_search_reads_its_rows_in_batches_and_in_order(search, prosthetist, monkeypatch):
    monkeypatch.setattr("api.fhir.search.ROWS_A_FETCH", 2)
    monkeypatch.delattr("django.db.models.QuerySet.iterator")  # it fails behind PgBouncer
    added = [str(new_period(prosthetist).patient_id) for _ in range(5)]
    assert [found["id"] for found in search("Patient")] == added


def test_a_client_library_pages_through_and_reads_everything(
    live_server, prosthetist, integrator, period, result
):
    sign_report(prosthetist, period, "K2")
    store_analysis(new_period(prosthetist), LIFE.analysis(start=None, simulated=True))
    fhir = SyncFHIRClient(f"{live_server.url}/fhir", f"Bearer {secret_for(integrator)}")
    counts = Counter()
    for kind in ("Patient", *STATUSES):
        found = fhir.resources(kind).limit(1 if kind != "Observation" else 17).fetch_all()
        assert len({one["id"] for one in found}) == len(found) == fhir.resources(kind).count()
        counts.update(valid(one.serialize())["resourceType"] for one in found)
        assert found[-1].to_reference().to_resource().serialize() == found[-1].serialize()
    assert counts == {"Patient": 2, "Consent": 2, "DiagnosticReport": 2, "Observation": 79}
    report = fhir.reference("DiagnosticReport", str(period.id)).to_resource()
    assert report["subject"].to_resource()["identifier"][0]["value"] == "N-001"
    assert all(link.to_resource()["status"] == "final" for link in report["result"])


def test_a_day_has_its_steps_and_an_invalid_day_has_no_value(search, prosthetist, period, result):
    exclude_day(prosthetist, period, 5, "Unwell")
    days = search("Observation", patient=period.patient_id, code=STEPS)
    values = [day.get("valueQuantity", {}).get("value") for day in days]
    assert values == [DAILY_STEPS, DAILY_STEPS, None, DAILY_STEPS, None, DAILY_STEPS, DAILY_STEPS]
    assert days[0]["valueQuantity"]["code"] == "/d"
    assert days[0]["category"][0]["coding"][0]["code"] == "activity"
    assert not any("valueQuantity" in found for found in search("Observation", date="2026-06-03"))


def test_a_valid_day_without_a_step_is_a_true_zero(search, period):
    store_analysis(period, Life(2).walk(1, 9, LONG_WALK).analysis())
    assert [day["valueQuantity"]["value"] for day in search("Observation", code=STEPS)] == [260, 0]


def test_what_was_not_measured_has_no_value(search, period):
    store_analysis(period, living(part(130, length_m=float("nan")), days=1).analysis())
    found = search("Observation", code="41953-1,41957-2,k-level-indicated")
    assert ["dataAbsentReason" in one for one in found] == [True] * 3


def test_a_report_says_what_was_also_seen_and_what_could_not_be_shown(search, period):
    store_analysis(period, living(part(30), RUN).analysis(terrain_not_assessed=NO_SLOPES))
    [report], [varied] = search("DiagnosticReport"), search("Observation", code="cadence-variation")
    assert "Also seen: high activity." in report["conclusion"]
    assert "could not show: Slopes. Too coarse." in report["conclusion"]
    assert varied["component"][0]["valueQuantity"]["value"] == 0  # every walk is alike


def test_a_day_is_the_patients_own_when_the_clocks_change(search, period):
    start = WEEK.findings.start.replace(month=3, day=29)
    store_analysis(period, Life(1, start, "Europe/London").walk(1, 9, LONG_WALK).analysis())
    [day] = search("Observation", code=STEPS, date="2026-03-29")
    assert day["effectivePeriod"] == {
        "start": "2026-03-29T00:00:00+00:00",
        "end": "2026-03-29T23:59:59+01:00",
    }


def test_dates_are_compared_as_spans(search, result):
    expected = {
        "2026-06": [1, 2, 3, 4, 5, 6, 7],
        "2026-06-02,2026-06-04": [2, 4],
        "2025": [],
        "2026-06-02T12:00:00Z": [],
        "ne2026-06-02": [1, 3, 4, 5, 6, 7],
        "gt2026-06-05": [6, 7],
        "ge2026-06-05": [5, 6, 7],
        "lt2026-06-02": [1],
        "le2026-06-02": [1, 2],
        "gt2026-06-06T12:00Z": [6, 7],
        "sa2026-06-06T12:00Z": [7],
        "eb2026-06-03T01:00:00+02:00": [1],
        ("ge2026-06-02", "lt2026-06-04"): [2, 3],
    }
    assert {d: days_of(search("Observation", code=STEPS, date=d)) for d in expected} == expected


def test_tokens_and_references_narrow_a_search(search, prosthetist, patient, result):
    store_analysis(new_period(prosthetist), WEEK)
    subject = {"subject": f"Patient/{patient.id}"}
    assert len(search("Observation", code="41950-7", **subject)) == 7
    assert len(search("Observation", code="http://loinc.org|", **subject)) == 21
    assert search("Observation", code=f"{KSTRIDE}|41950-7") == []
    assert search("Observation", status="final") == search("Observation", patient="other") == []
    [found] = search("Patient", identifier=f"{patient.clinic_id.urn}|N-001")
    assert found["id"] == str(patient.id)


def test_a_report_is_preliminary_until_signed(api, search, prosthetist, period, result):
    def report():
        [found] = search("DiagnosticReport", patient=period.patient_id)
        return found

    assert report()["status"] == "preliminary"
    assert "conclusionCode" not in report()
    assert api(prosthetist).get(report()["presentedForm"][0]["url"]).getvalue()[:5] == b"%PDF-"
    sign_report(prosthetist, period, "K2")
    assert (report()["status"], report()["conclusionCode"][0]["text"]) == ("final", "K2")

    exclude_day(prosthetist, period, 1, "Unwell")
    assert report()["status"] == "final"
    assert report()["result"] == [{"reference": f"Observation/{period.id}-k-level-signed"}]
    assert {day["status"] for day in search("Observation", code=STEPS)} == {"preliminary"}
    sign_report(prosthetist, period, "K3", "Hikes in summer")
    assert (report()["status"], report()["conclusionCode"][0]["text"]) == ("amended", "K3")


@pytest.mark.parametrize("simulated", [True, False])
def test_simulated_results_are_labelled(search, prosthetist, period, simulated):
    store_analysis(period, LIFE.analysis(simulated=simulated))
    sign_report(prosthetist, period, "K2")
    for found in search("Observation") + search("DiagnosticReport"):
        labels = [label["code"] for label in found["meta"].get("security", [])]
        assert labels == (["HTEST"] if simulated else [])


def test_a_withdrawn_consent_is_inactive(search, prosthetist, patient):
    [given] = search("Consent", patient=patient.id, status="active")
    assert [purpose["code"] for purpose in given["provision"]["purpose"]] == ["TREAT", "sharing"]
    withdraw_consent(prosthetist, patient.consents.get())
    assert [found["status"] for found in search("Consent")] == ["inactive"] * 2


def test_every_claimed_parameter_narrows_a_search(api, search, prosthetist, result):
    statement = valid(api(prosthetist).get("/fhir/metadata").json())
    for claim in statement["rest"][0]["resource"]:
        assert search(claim["type"])
        for parameter in claim["searchParam"]:
            assert search(claim["type"], **{parameter["name"]: "1999"}) == [], parameter


def test_a_search_can_be_posted(api, prosthetist, patient):
    form = "application/x-www-form-urlencoded"
    for reference, total in (("N-001", 1), ("N-002", 0)):
        body = f"identifier={reference}"
        bundle = api(prosthetist).generic("POST", "/fhir/Patient/_search", body, form).json()
        assert bundle["total"] == total


def test_an_unknown_parameter_is_reported(api, search, prosthetist, patient):
    assert search("Consent", actor="other")[-1]["issue"][0]["diagnostics"] == "Ignored: actor."
    strict = api(prosthetist).get(
        "/fhir/Consent?actor=other", headers={"Prefer": "handling=strict"}
    )
    assert strict.status_code == 400


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("Observation?date=yesterday", 400),
        ("Observation?date=2026-02-30", 400),
        ("Observation?code:not=41950-7", 400),
        ("Observation?patient.name=x", 400),
        ("Observation?_sort=value-quantity", 400),
        ("Observation?_sort:desc=date", 400),
        ("Observation?_sort=date&_cursor=made-up-%C3%A9", 400),
        ("Patient?gender=other", 400),
        ("Patient?_has:Observation:patient:code=x", 400),
        ("Patient?family:exact=Berg", 400),
        ("Patient?birthdate=0000", 400),
        ("Observation?_count=-1", 400),
        ("Observation?_cursor=made-up", 400),
        ("Patient?identifier=%00", 400),
        ("Observation/unknown", 404),
        ("Encounter", 404),
        ("Patient?_format=xml", 406),
    ],
)
def test_an_error_is_an_operation_outcome(api, prosthetist, address, status):
    response = api(prosthetist).get(f"/fhir/{address}")
    assert response["Content-Type"].startswith("application/fhir+json")
    assert (response.status_code, valid(response.json())["issue"][0]["severity"]) == (
        status,
        "error",
    )


@pytest.fixture
def people(clinic):
    for reference, name, born in [
        ("A", "Anna Maria Ødegård", "1960-05-04"),
        ("B", "van der Berg, Anna", "1971-01-01"),
        ("C", "Berg O'Neil-Smith", "1960-05-04"),
        ("D", "", None),
        ("E", "Sukarno", "0061-06-06"),  # a slip of the keyboard, which the forms let in
    ]:
        Patient.objects.create(
            clinic=clinic, reference=reference, name=name, date_of_birth=born, timezone="UTC"
        )


def every_page(client, address):
    """The resources, and the address of each page."""
    resources, addresses = [], []
    while address:
        bundle = valid(client.get(address).json())
        resources += [entry["resource"] for entry in bundle.get("entry", [])]
        addresses.append(address)
        address = {link["relation"]: link["url"] for link in bundle["link"]}.get("next")
    return resources, addresses


def test_patients_are_found_and_sorted_by_name_and_birth(api, prosthetist, people):
    expected = {
        "family=odegard&birthdate=1960-05-04": "A",
        "family=odegard&birthdate=1960-05-05": "",
        "family=BERG": "B",
        "family=van der Berg": "B",
        "family=Anna": "",
        "family=smith,sukarno": "CE",
        "family=oneil-smith": "C",
        "family=erg": "",
        "family=%25": "",
        "given=ann": "AB",
        "given=Berg": "C",
        "name=berg": "BC",
        "name=E": "",
        "birthdate=1960": "AC",
        "birthdate=ne1960": "BE",
        "birthdate=gt1960-05-05T00:00:00Z": "B",
        "birthdate=ge0001-01-01": "ABCE",
        "_sort=-birthdate,-identifier": "BCAED",
        "_sort=birthdate&_sort=identifier": "EACBD",
        "_sort=family": "ACEBD",
    }
    client, found = api(prosthetist), {}
    for query in expected:
        patients, _ = every_page(client, f"/fhir/Patient?{query}&_count=2")
        found[query] = "".join(patient["identifier"][0]["value"] for patient in patients)
    assert found == expected


def test_a_search_for_patients_is_widened_only_on_request_and_says_so(api, prosthetist, patient):
    for query, prefer, warning in [
        ("gender=other", "handling=lenient", "Ignored: gender."),
        ("_elements=name", "", "Ignored: _elements."),
        ("family=&gender=,&_count=&_sort=", "handling=strict", "family (empty), gender (empty)."),
    ]:
        response = api(prosthetist).get(f"/fhir/Patient?{query}", headers={"Prefer": prefer})
        match, outcome = valid(response.json())["entry"]
        assert match["resource"]["id"] == str(patient.id)
        assert outcome["resource"]["issue"][0]["diagnostics"].endswith(warning)
        assert outcome["fullUrl"] == f"urn:uuid:{outcome['resource']['id']}"


def test_the_latest_value_comes_first_whenever_it_was_uploaded(
    api, search, prosthetist, period, result
):
    earlier = Life(2, WEEK.findings.start.replace(month=5, day=20)).walk(1, 9, LONG_WALK)
    store_analysis(new_period(prosthetist), earlier.analysis())
    store_analysis(new_period(prosthetist), LIFE.analysis(start=None))
    assert days_of(search("Observation", code=STEPS, _sort="-date", _count=1)) == [7]
    assert days_of(search("Observation", code=STEPS, _sort="date", _count=3)) == [20, 21, 1]
    assert search("DiagnosticReport", _sort="-date", _count=1)[0]["id"] == str(period.id)

    address = f"/fhir/Observation?code={STEPS}&_sort=-date&_count=4"
    days, addresses = every_page(api(prosthetist), address)
    assert days_of(days[:9]) == [7, 6, 5, 4, 3, 2, 1, 21, 20]
    assert len({day["id"] for day in days}) == len(days) == 16  # the undated ones last
    assert api(prosthetist).get(addresses[1].replace("=-date", "=date")).status_code == 400


def test_every_claimed_parameter_sorts(api, search, prosthetist, result):
    for claim in api(prosthetist).get("/fhir/metadata").json()["rest"][0]["resource"]:
        order = ",".join(f"-{parameter['name']}" for parameter in claim["searchParam"])
        by_id = sorted((found["id"] for found in search(claim["type"])), reverse=True)
        assert [found["id"] for found in search(claim["type"], _sort=order)] == by_id
