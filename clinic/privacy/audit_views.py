"""Reading the audit trail, which answers "who saw this record?"."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, F, Max, Min, Q, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from clinic.access import UserRequest, patients_for, role_required
from clinic.common.csv_download import csv_response_of_parts
from clinic.models.audit import AuditEvent
from clinic.models.text_keys import caseless
from clinic.models.users import Role, User
from clinic.patients.forms import SearchForm
from clinic.privacy.audit_export import COLUMNS, audit_lines
from clinic.privacy.audit_meaning import meaning_is
from clinic.privacy.forms import AuditFilter

PAGE_SIZE = 50
SIGHTS = {
    "viewed": ["patient.viewed"],
    "downloaded": ["patient.downloaded", "patient.exported", "calibration.exported"],
    "listed": ["patient.listed"],
    "refused": ["patient.refused"],
}


@role_required(Role.ADMINISTRATOR)
def trail(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        return _find_patient(request)
    form = AuditFilter(request.user.clinic, data=request.GET)
    events = list(_events(form)[: PAGE_SIZE + 1])
    patient, is_first_page = form.cleaned_data.get("patient"), "before" not in request.GET
    context = {
        "form": form,
        "patient": patient,
        "readers": _readers(form.events()) if patient and is_first_page else [],
        "events": events[:PAGE_SIZE],
        # By id and not by page number, since the trail grows while it is being read.
        "older_than": events[PAGE_SIZE - 1].id if len(events) > PAGE_SIZE else None,
    }
    return render(request, "administration/audit.html", context)


@role_required(Role.ADMINISTRATOR)
def export(request: UserRequest) -> HttpResponseBase:
    form = AuditFilter(request.user.clinic, data=request.GET)
    if not form.is_valid():
        return redirect(reverse("audit", query=request.GET))
    lines = audit_lines(form.events(), timezone.get_current_timezone())
    return csv_response_of_parts("audit-trail.csv", COLUMNS, lines)


def _events(form: AuditFilter) -> QuerySet[AuditEvent]:
    # Only the record number is fetched, or reading the trail would add each patient to it again.
    return form.events().select_related("user").annotate(reference=F("patient__reference"))


def _readers(events: QuerySet[AuditEvent]) -> list[dict[str, Any]]:
    """Each person in these events, the latest first, with what they saw."""
    counts = {kind: Count("id", filter=Q(meaning__in=actions)) for kind, actions in SIGHTS.items()}
    by_person = events.exclude(user=None).exclude(meaning_is("page.viewed")).values("user")
    rows = by_person.annotate(first=Min("at"), last=Max("at"), **counts).order_by("-last")
    people = User.objects.in_bulk([row["user"] for row in rows])
    return [{**row, "person": people[row["user"]]} for row in rows]


def _find_patient(request: UserRequest) -> HttpResponse:
    """A record number is posted, so that only the patient's id reaches the URL."""
    reference = SearchForm(request.POST).text
    alike = patients_for(request.user).filter(reference_key=caseless(reference))
    if patient := alike.filter(reference=reference).first() or alike.first():
        return redirect(reverse("audit", query={"patient": str(patient.id)}))
    messages.error(request, _("No patient has this record number."))
    return redirect("audit")
