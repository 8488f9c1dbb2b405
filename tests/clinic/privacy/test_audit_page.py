"""The audit trail, as an administrator reads it."""

from datetime import UTC, datetime, timedelta

from django.urls import reverse

from clinic.accounts.clinics import update_clinic
from clinic.models.audit import AuditEvent
from clinic.patients.records import update_patient
from clinic.privacy.audit_wording import details, place_name
from tests.clinic.reports.reading import words
from tests.clinic.security.test_routes import ABOUT_A_PATIENT, url_map


def test_each_person_who_saw_a_record_is_listed_once_in_the_clinics_time(
    patient, colleague, administrator, client_for
):
    late = datetime(2024, 6, 1, 23, 30, tzinfo=UTC)  # already the 2nd in London
    for verb in ("viewed", "viewed", "viewed", "downloaded", "exported", "listed"):
        patient.audit_events.create(
            clinic=patient.clinic, user=colleague, action=f"patient.{verb}", route="report", at=late
        )
    colleague.clinic.audit_events.create(user=colleague, action="patient.viewed")  # another record

    page = words(client_for(administrator).get(reverse("audit"), {"patient": patient.id}))

    assert "colleague 2 Jun 2024, 00:30 2 Jun 2024, 00:30 3 2 1 0" in page
    assert "02/06/2024 00:30:00 colleague Record viewed N-001 Report" in page
    assert "Consent recorded Agreed to: Analysis, Sharing" in page


def test_what_the_first_release_misnamed_is_read_for_what_it_was(
    patient, colleague, integrator, administrator, client_for
):
    for user, verb, route in [
        (integrator, "listed", "fhir-observation-search"),
        (integrator, "listed", "fhir-patient-search"),
        (colleague, "listed", "consent-register"),
        (colleague, "exported", "export-download"),
        (colleague, "downloaded", "export-download"),
        (administrator, "viewed", "webhook"),
    ]:
        patient.audit_events.create(
            clinic=patient.clinic, user=user, action=f"patient.{verb}", route=route
        )
    client = client_for(administrator)

    readers = client.get(reverse("audit"), {"patient": patient.id}).context["readers"]
    views = client.get(reverse("audit"), {"action": "patient.viewed"}).context["events"]

    assert [(str(r["person"]), r["viewed"], r["downloaded"], r["listed"]) for r in readers] == [
        ("colleague", 0, 2, 0),
        ("integrator", 1, 0, 1),
        ("prosthetist", 0, 0, 0),
    ]
    assert [event.route for event in views] == ["fhir-observation-search"]


def test_two_people_with_one_name_are_told_apart(patient, colleague, administrator, client_for):
    patient.clinic.users.update(first_name="Same", last_name="Name")
    client_for(colleague).get(patient.get_absolute_url())

    page = words(client_for(administrator).get(reverse("audit"), {"patient": patient.id}))

    assert "Same Name (colleague) Same Name (prosthetist)" in page  # the filter
    for account, event in [("colleague", "Record viewed"), ("prosthetist", "Consent recorded")]:
        assert f"Same Name {account}" in page
        assert f"Same Name ({account}) {event}" in page


def test_changes_are_named_as_their_forms_name_them(patient, prosthetist, administrator):
    update_patient(prosthetist, patient, reference="N-002")
    update_clinic(administrator, units="imperial", requires_authenticator=True)

    assert [list(details(event)) for event in AuditEvent.objects.all()[:2]] == [
        [("Distances", "Feet and miles"), ("Everyone must use an authenticator app", "Yes")],
        [("Changed", "Record number")],
    ]


def test_every_route_about_a_patient_has_a_name():
    about_patients = [name for name, parts in url_map() if {*ABOUT_A_PATIENT, "id"} & set(parts)]
    assert [name for name in about_patients if not place_name(name)] == []
    assert [place_name(name) for name in ("export", "export-download", "api-period-pdf")] == [
        "Spreadsheet of results",
        "Export of a whole record",
        "Report",
    ]


def test_a_day_runs_from_the_clinics_midnight_to_the_next(administrator, client_for):
    midnight = datetime(2024, 6, 1, 23, tzinfo=UTC)  # in London
    tick, day = timedelta(microseconds=1), timedelta(days=1)
    for at in (midnight - tick, midnight, midnight + day - tick, midnight + day):
        administrator.clinic.audit_events.create(action="page.viewed", at=at)

    def shown(since, until):
        page = client_for(administrator).get(reverse("audit"), {"since": since, "until": until})
        return [event.at for event in page.context["events"]]

    assert shown("2024-06-02", "2024-06-02") == [midnight + day - tick, midnight]
    assert midnight - tick in shown("0001-01-01", "9999-12-31")
