from datetime import date

import pytest
from django.core.exceptions import ValidationError

from clinic.models.patients import Patient
from clinic.patients.periods import add_period
from clinic.patients.prostheses import add_prosthesis, update_prosthesis
from clinic.patients.records import add_patient, update_patient
from clinic.recordings.files import add_file
from tests.recordings import walk_upload

DETAILS = {"reference": "N-007", "timezone": "Europe/Oslo", "amputation_level": "transtibial"}


def test_a_new_patient_is_seen_by_a_colleague_and_not_by_an_outsider(
    client_for, prosthetist, colleague, outsider
):
    address = client_for(prosthetist).post("/patients/add/", DETAILS)["Location"]

    assert "Transtibial" in client_for(colleague).get(address).text
    assert client_for(outsider).get(address).status_code == 404
    assert "N-007" not in client_for(outsider).get("/patients/").text


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"reference": "n-001"}, "already has this record number"),
        ({"timezone": "Mars/Base"}, "Give a time zone"),
        ({"date_of_birth": "2999-01-01"}, "in the future"),
        ({"date_of_birth": "0061-01-01"}, "Check the year"),
    ],
)
def test_bad_details_are_named(client_for, prosthetist, patient, change, error):
    assert error in client_for(prosthetist).post("/patients/add/", DETAILS | change).text
    assert Patient.objects.count() == 1


def test_a_wrong_year_is_refused_when_entered_and_not_while_it_is_stored(prosthetist, patient):
    patient.change(date_of_birth=date(61, 1, 1))
    assert update_patient(prosthetist, patient, side="left").side == "left"
    with pytest.raises(ValidationError, match="Check the year"):
        update_patient(prosthetist, patient, date_of_birth=date(62, 1, 1))
    with pytest.raises(ValidationError, match="Check the year"):
        add_prosthesis(prosthetist, patient, name="Blade", fitted_on=date(26, 1, 1))
    blade = add_prosthesis(prosthetist, patient, name="Blade", fitted_on=date(1995, 1, 1))
    with pytest.raises(ValidationError, match="Check the year"):
        update_prosthesis(prosthetist, blade, retired_on=date(2205, 1, 1))


def test_details_can_be_changed(client_for, prosthetist, patient):
    client_for(prosthetist).post(f"/patients/{patient.id}/edit/", DETAILS)
    patient.refresh_from_db()
    assert (patient.reference, patient.timezone) == ("N-007", "Europe/Oslo")


@pytest.mark.parametrize(("search", "found"), [("two TEST", 1), ("n-00", 2), ("%", 0), ("", 2)])
def test_search_is_by_name_or_record_number(client_for, prosthetist, patient, search, found):
    add_patient(prosthetist, reference="N-002", name="Test patient two")
    response = client_for(prosthetist).post("/patients/", {"search": search})
    assert len(response.context["page"]) == found


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"first_date": "2025-03-04", "last_date": "2025-03-03"}, "comes before the first"),
        ({"first_date": "0025-03-04"}, "Check the year"),
        ({"sensor_height_m": "25"}, "less than or equal to 0.5"),
    ],
)
def test_a_bad_period_is_named(client_for, prosthetist, patient, fields, error):
    assert (
        error in client_for(prosthetist).post(f"/patients/{patient.id}/periods/add/", fields).text
    )
    assert not patient.periods.exists()


def test_only_an_empty_period_can_be_removed(client_for, prosthetist, patient, period):
    add_file(prosthetist, period, walk_upload())
    for candidate in (period, add_period(prosthetist, patient)):
        client_for(prosthetist).post(f"/periods/{candidate.id}/remove/")
    assert list(patient.periods.all()) == [period]
