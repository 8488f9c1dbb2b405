"""Auditing of reads, which no page or API route has to remember.

Each row about a patient that a request loads is noted as Django builds it, and counts as shown in
a list. `clinic.access` notes a record that is opened, and the API the rows that it serves. Once the
answer is known, and before it is sent, the trail gains one event for each patient in it.
"""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote
from uuid import UUID

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.db.models import Model, QuerySet
from django.db.models.signals import post_init
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from clinic.access import patients_for
from clinic.audit import API_PREFIXES, Visit, current_visit
from clinic.models.audit import AuditEvent
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.models.webhooks import Delivery
from clinic.security.headers import Handler
from clinic.security.refusals import patients_asked_for
from clinic.security.sessions import is_polling

Actions = dict[UUID | None, str]  # by patient; None is for an answer about no one

LOGS = (AuditEvent, Delivery)  # rows about a patient that hold nothing of their record
DISCLOSING = {
    HTTPStatus.OK,
    HTTPStatus.CREATED,
    HTTPStatus.PARTIAL_CONTENT,
    HTTPStatus.NOT_MODIFIED,
}


@receiver(post_init)
def note_patient(instance: Model, **_kwargs: Any) -> None:
    if visit := current_visit.get():
        # Read from the instance's own values, so that a deferred field costs no query.
        patient_id = vars(instance).get("id" if isinstance(instance, Patient) else "patient_id")
        if patient_id and not isinstance(instance, LOGS):
            visit.loaded.add(patient_id)


class AuditMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_api = request.path_info.startswith(API_PREFIXES)
        visit = Visit(channel=AuditEvent.Channel.API if is_api else AuditEvent.Channel.PAGE)
        token = current_visit.set(visit)
        try:
            response = self.get_response(request)
        finally:
            current_visit.reset(token)
        # By now REST framework has put a token's user on the request too.
        if isinstance(request.user, User):
            _record(request, request.user, visit, _actions(request, response, request.user, visit))
        return response

    def process_view(self, request: HttpRequest, _view: Callable[..., Any], *_rest: Any) -> None:
        visit, match = current_visit.get(), request.resolver_match
        if visit and match:
            visit.route = match.view_name
            visit.address = _address(request)


def _address(request: HttpRequest) -> str:
    # A request over a Unix socket, with no proxy to name its sender, has none.
    known = request.META.get("REMOTE_ADDR") or "X-Forwarded-For" in request.headers
    return get_adapter(request).get_client_ip(request) if known else ""


def _actions(request: HttpRequest, response: HttpResponse, user: User, visit: Visit) -> Actions:
    status = response.status_code
    if status == HTTPStatus.FORBIDDEN:
        asked_for = _ids(_asked_for(request, user, visit)) or _stored(user, visit.loaded)
        return dict.fromkeys(asked_for, "patient.refused") or {None: "page.refused"}
    if status == HTTPStatus.NOT_FOUND:  # as a patient is to an integrator, unless shared
        hidden = _asked_for(request, user, visit).exclude(id__in=patients_for(user))
        return dict.fromkeys(_ids(hidden), "patient.refused")
    # A page shows a form again whatever is wrong with it; the API's errors hold no record.
    shows_conflict = status == HTTPStatus.CONFLICT and visit.channel == AuditEvent.Channel.PAGE
    # An upload's metadata names its file.
    is_bare = request.method in ("HEAD", "OPTIONS") and "Upload-Metadata" not in response
    if not (status in DISCLOSING or shows_conflict) or is_bare:
        return {}
    if request.method != "GET" and visit.recorded:
        return {}  # a change, which its write has recorded
    return _disclosures(user, visit, is_file="Content-Disposition" in response)


def _disclosures(user: User, visit: Visit, is_file: bool) -> Actions:
    """A file that holds a patient is a download of theirs, however many others it holds."""
    shown = _stored(user, visit.viewed | (visit.loaded if visit.listed is None else visit.listed))
    if not shown:
        return {None: "page.downloaded" if is_file else "page.viewed"}
    if is_file:  # an export has recorded itself
        return dict.fromkeys(shown - visit.recorded, "patient.downloaded")
    return {id: "patient.viewed" if id in visit.viewed else "patient.listed" for id in shown}


def _asked_for(request: HttpRequest, user: User, visit: Visit) -> QuerySet[Patient]:
    text = unquote(f"{request.get_full_path()} {visit.unread_body}")
    return patients_asked_for(text, user.clinic_id)


def _stored(user: User, patient_ids: set[UUID]) -> set[UUID]:
    """Without those whom a form only proposed, and those who have been erased meanwhile."""
    return _ids(Patient.objects.filter(clinic_id=user.clinic_id, id__in=patient_ids))


def _ids(patients: QuerySet[Patient]) -> set[UUID]:
    return set(patients.values_list("id", flat=True))


def _record(request: HttpRequest, user: User, visit: Visit, actions: Actions) -> None:
    if is_polling(request) and _seen_lately(user, list(actions)):
        return
    AuditEvent.objects.bulk_create(
        visit.event(clinic_id=user.clinic_id, user=user, action=action, patient_id=patient_id)
        for patient_id, action in actions.items()
    )


def _seen_lately(user: User, patient_ids: list[UUID | None]) -> bool:
    """By the latest view, since a search by time would read the user's whole trail."""
    views = AuditEvent.objects.filter(user=user, patient__in=patient_ids, action="patient.viewed")
    last = views.order_by("-id").values_list("at", flat=True).first()
    return last is not None and last > timezone.now() - settings.IDLE_TIMEOUT
