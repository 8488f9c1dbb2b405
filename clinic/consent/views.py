"""One patient's consent, for prosthetists and administrators alike."""

from pathlib import PurePosixPath
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from clinic.access import UserRequest, get_consent, get_patient, role_required
from clinic.common.forms import errors_on, form_from
from clinic.common.stale_forms import Premise
from clinic.consent.form_versions import current_form
from clinic.consent.forms import GiverForm, RecordForm
from clinic.consent.records import record_consent, withdraw_consent
from clinic.consent_rule import current_consent
from clinic.models.consent import Consent
from clinic.models.patients import Patient
from clinic.models.users import Role
from clinic.reports.file_names import file_name

takes_consent = role_required(Role.PROSTHETIST, Role.ADMINISTRATOR)


@takes_consent
def history(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = get_patient(request, patient_id)
    context = {
        "patient": patient,
        "consent": current_consent(patient),
        "records": patient.consents.select_related("replacement", "form", "taken_by"),
        "export": patient.export_requests.select_related("closed_by").first(),
    }
    return render(request, "consent/history.html", context)


@takes_consent
def record(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = get_patient(request, patient_id)
    last = current_consent(patient)
    in_force = last and last.status == Consent.Status.ACTIVE
    # The expiry is carried over too, or changing one purpose would make the rest last for ever.
    initial = {name: getattr(last, name) for name in ("purposes", "expires_on") if in_force}
    initial["given_on"] = timezone.localdate()
    form = form_from(
        request, RecordForm, patient=patient, initial=initial, premises=[_standing(last)]
    )
    if form.is_valid():
        with errors_on(form):
            record_consent(request.user, patient, **form.cleaned_data)
            messages.success(request, _("Consent is recorded."))
            return redirect(_way_back(request, patient))
    context = {
        "title": _("Record consent"),
        "lead": _("This replaces the present record: whatever is left unticked is withdrawn.")
        if in_force
        else _("Tick only what the patient has agreed to."),
        "submit": _("Record consent"),
    }
    return _form_page(request, patient, form=form, **context)


@takes_consent
def withdraw(request: UserRequest, consent_id: UUID) -> HttpResponse:
    consent = get_consent(request, consent_id)
    form = form_from(request, GiverForm)
    if form.is_valid():
        with errors_on(form):
            withdraw_consent(request.user, consent, **form.cleaned_data)
            messages.success(request, _("Consent is withdrawn."))
            return redirect(_way_back(request, consent.patient))
    title = _("Withdraw consent")
    lead = _(
        "Any analysis stops at once, results are hidden, and nothing more is shared. Signed "
        "reports stay readable to the clinic's prosthetists. Nothing is deleted."
    )
    return _form_page(
        request, consent.patient, form=form, title=title, lead=lead, submit=title, dangerous=True
    )


@takes_consent
def scan(request: UserRequest, consent_id: UUID) -> FileResponse:
    consent = get_consent(request, consent_id)
    if not consent.scan.name:
        raise Http404
    ending = f"consent{PurePosixPath(consent.scan.name).suffix}"
    name = file_name(consent.patient.reference, consent.given_on, ending)
    return FileResponse(consent.scan.open(), as_attachment=True, filename=name)


@takes_consent
def form_to_sign(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = get_patient(request, patient_id)
    context = {"patient": patient, "wording": current_form(patient.clinic)}
    return render(request, "consent/printable.html", context)


def _standing(last: Consent | None) -> Premise:
    """A record replaces the last one whole, so it must not replace one that its taker never saw."""
    if last is None:
        return Premise("consent", None, "")
    if last.is_withdrawal:
        news = _(
            "%(person)s has recorded that consent is withdrawn. Go on only if the patient has "
            "agreed again since."
        )
    else:
        news = _("%(person)s has recorded consent to: %(purposes)s. Yours would replace that.")
    purposes = ", ".join(str(purpose.label) for purpose in last.purposes)
    return Premise("consent", last.id, news % {"person": last.taken_by, "purposes": purposes})


def _way_back(request: UserRequest, patient: Patient) -> str:
    return reverse(
        "patient" if request.user.is_prosthetist else "consent-history", args=[patient.id]
    )


def _form_page(request: UserRequest, patient: Patient, **context: object) -> HttpResponse:
    context |= {"patient": patient, "back": _way_back(request, patient)}
    return render(request, "form_page.html", context)
