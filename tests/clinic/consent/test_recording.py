from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from clinic.consent.form_versions import STARTING_WORDING, current_form, publish_form
from clinic.consent.records import record_consent, withdraw_consent
from clinic.consent_rule import consented, current_consent, has_consent
from clinic.models.consent import Consent, Purpose
from clinic.models.patients import Patient
from clinic.models.webhooks import Delivery, Webhook
from clinic.runtime.storage import files_under
from tests.consents import expire, withdraw

PDF = b"%PDF-1.7 a signed form"


def allowed(patient):
    """What the rule allows, asked both as a question and as a filter."""
    purposes = [purpose for purpose in Purpose if has_consent(patient, purpose)]
    assert purposes == [p for p in Purpose if patient in Patient.objects.filter(consented(p))]
    return purposes


def test_only_the_last_record_counts(patient, prosthetist):
    first = current_consent(patient)
    assert allowed(patient) == ["analysis", "sharing"]
    record_consent(prosthetist, patient, ["research"])
    assert allowed(patient) == ["research"]
    assert Consent.objects.get(id=first.id).status == "replaced"


def test_another_patients_consent_allows_nothing(patient):
    assert allowed(Patient.objects.create(clinic=patient.clinic, reference="N-002")) == []


@pytest.mark.parametrize(("end", "status"), [(withdraw, "withdrawn"), (expire, "expired")])
def test_ended_consent_allows_nothing_until_it_is_given_again(patient, prosthetist, end, status):
    end(patient)
    assert (allowed(patient), current_consent(patient).status) == ([], status)
    record_consent(prosthetist, patient, ["analysis"])
    assert allowed(patient) == ["analysis"]


def test_consent_lasts_to_the_end_of_its_last_day_at_the_clinic(patient, prosthetist, monkeypatch):
    record_consent(prosthetist, patient, ["analysis"], expires_on=date(2090, 7, 1))
    london_midnight = datetime(2090, 7, 1, 23, tzinfo=UTC)
    monkeypatch.setattr(timezone, "now", lambda: london_midnight - timedelta(seconds=1))
    assert allowed(patient) == ["analysis"]
    monkeypatch.setattr(timezone, "now", lambda: london_midnight)
    assert allowed(patient) == []


def test_withdrawing_twice_adds_one_record(patient, prosthetist):
    consent = current_consent(patient)
    assert withdraw_consent(prosthetist, consent) == withdraw_consent(prosthetist, consent)
    assert patient.consents.count() == 2


def test_a_replaced_record_cannot_be_withdrawn(patient, prosthetist):
    old = current_consent(patient)
    record_consent(prosthetist, patient, ["analysis"])
    with pytest.raises(ValidationError, match="later record"):
        withdraw_consent(prosthetist, old)


def test_dropping_a_purpose_is_announced_and_adding_one_is_not(patient, prosthetist):
    Webhook.objects.create(clinic=patient.clinic, events=["consent.withdrawn"])
    record_consent(prosthetist, patient, Purpose.values)
    assert not Delivery.objects.exists()
    narrower = record_consent(prosthetist, patient, ["analysis"])
    assert Delivery.objects.get().ids == {"patient": str(patient.id), "consent": str(narrower.id)}


@pytest.mark.parametrize(
    ("fields", "at_fault"),
    [
        ({"purposes": []}, "purposes"),
        ({"purposes": ["marketing"]}, "purposes"),
        ({"given_by": "neighbour"}, "given_by"),
        ({"given_by": "representative"}, "representative"),
        ({"representative": "Guardian"}, "representative"),
        ({"given_on": date(2090, 1, 1)}, "given_on"),
        ({"given_on": date(2020, 1, 1)}, "given_on"),  # before the record that it would replace
        ({"expires_on": date(2020, 1, 1)}, "expires_on"),
        ({"expires_on": date.max}, "expires_on"),
        ({"scan": SimpleUploadedFile("form.pdf", b"<script>alert(1)</script>")}, "scan"),
        ({"scan": SimpleUploadedFile("form.pdf", b"")}, "scan"),
    ],
)
def test_a_bad_record_names_its_fault_and_changes_nothing(patient, prosthetist, fields, at_fault):
    with pytest.raises(ValidationError) as refusal:
        record_consent(prosthetist, patient, **{"purposes": ["research"]} | fields)
    assert list(refusal.value.message_dict) == [at_fault]
    assert allowed(patient) == ["analysis", "sharing"]
    assert list(files_under(patient.folder)) == []


def test_another_clinics_form_is_refused(patient, prosthetist, outsider):
    with pytest.raises(ValidationError, match="another clinic"):
        record_consent(prosthetist, patient, ["analysis"], form=current_form(outsider.clinic))


def test_new_wording_is_a_new_version_and_leaves_consent_in_force(
    patient, administrator, client_for
):
    wording = dict.fromkeys(STARTING_WORDING, "New words")
    client_for(administrator).post(reverse("consent-forms"), wording)
    new, old = patient.clinic.consent_forms.all()
    assert (new.version, new.analysis) == (2, "New words")
    assert (old.version, old.analysis) == (1, STARTING_WORDING["analysis"])
    assert current_consent(patient).form == old
    assert allowed(patient) == ["analysis", "sharing"]
    assert record_consent(administrator, patient, ["analysis"]).form == new


def test_the_page_starts_from_what_is_in_force(patient, prosthetist, client_for):
    client, url = client_for(prosthetist), reverse("consent-record", args=[patient.id])
    record_consent(prosthetist, patient, ["analysis"], expires_on=date(2090, 7, 1))
    form = client.get(url).context["form"]
    assert (form["purposes"].value(), form["expires_on"].value()) == (
        ["analysis"],
        date(2090, 7, 1),
    )
    expire(patient)
    assert not client.get(url).context["form"]["purposes"].value()


def test_an_administrator_records_consent_with_a_scan_then_withdraws_it(
    patient, administrator, client_for
):
    client, signed_form = client_for(administrator), current_form(patient.clinic)
    publish_form(administrator, **dict.fromkeys(STARTING_WORDING, "New words"))
    fields = {
        "purposes": ["analysis", "research"],
        "form": signed_form.id,
        "given_by": "representative",
        "representative": "Guardian",
        "given_on": current_consent(patient).given_on,
        "scan": SimpleUploadedFile("named after the patient.html", PDF),
    }
    response = client.post(reverse("consent-record", args=[patient.id]), fields)
    assert response.url == reverse("consent-history", args=[patient.id])
    consent = current_consent(patient)
    assert (consent.taken_by, consent.form) == (administrator, signed_form)
    assert allowed(patient) == ["analysis", "research"]

    scan = client.get(reverse("consent-scan", args=[consent.id]))
    assert scan.getvalue() == PDF
    name = f"{patient.reference}_{consent.given_on}_consent.pdf"
    assert scan["Content-Disposition"] == f'attachment; filename="{name}"'
    assert list(files_under(patient.folder)) == [f"{patient.folder}/consents/{consent.id}.pdf"]

    client.post(reverse("consent-withdraw", args=[consent.id]), {"given_by": "patient"})
    assert allowed(patient) == []


def test_today_is_the_clinics_own(patient, prosthetist, monkeypatch):
    patient.clinic.change(timezone="Pacific/Auckland")
    monkeypatch.setattr(timezone, "now", lambda: datetime(2090, 7, 1, 20, tzinfo=UTC))
    assert record_consent(prosthetist, patient, ["analysis"]).given_on == date(2090, 7, 2)
