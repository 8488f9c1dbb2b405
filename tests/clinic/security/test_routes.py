"""Every page, as every kind of caller, with what must hold of each answer."""

import csv
import re
from io import BytesIO, StringIO

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from pypdf import PdfReader

from clinic.models.users import User
from tests.api import test_permissions as token_routes
from tests.clinic.security.full_record import MARKUP, make_full_record
from tests.clinic.security.routes import ANONYMOUS, OUTSIDER, PLAIN_ARGUMENTS, ROUTES
from tests.consents import expire

SIGN_IN = "sent to sign in"
WORD = "Zebedee"
TUS = {"Tus-Resumable": "1.0.0", "Upload-Length": "1"}
INLINE_SCRIPT = re.compile(r'<script(?![^>]*(src=|type="application/json"))|<[^>"]*\son\w+=')
ABOUT_A_PATIENT = {
    "patient_id",
    "period_id",
    "prosthesis_id",
    "file_id",
    "loan_id",
    "consent_id",
    "report_id",
    "assessment_id",
    "trial_id",
    "export_id",
    "calibration_id",
    "check_id",
}


def url_map(patterns=None, inherited=()):
    """Each route's name, with the names of the arguments in its address."""
    for entry in patterns or get_resolver().url_patterns:
        arguments = (*inherited, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from url_map(entry.url_patterns, arguments) if entry.url_patterns else ()
        else:
            yield entry.name, arguments


@pytest.fixture
def record(prosthetist, administrator):
    return make_full_record(prosthetist, administrator, WORD)


@pytest.fixture
def visit(record):
    """Ask for a route and read the whole answer; whatever it changed is then undone."""
    arguments = dict(url_map())
    values = PLAIN_ARGUMENTS | {f"{kind}_id": row.id for kind, row in vars(record).items()}
    first_walk = record.period.result.walks.first().number

    def ask(client, name):
        chosen = values | {"number": first_walk} if name.startswith("walk") else values
        address = reverse(name, kwargs={part: chosen[part] for part in arguments[name]})
        with transaction.atomic():
            sights = record.patient.audit_events.exclude(action="patient.listed")
            events = sights.count()
            response = getattr(client, ROUTES[name].method)(address, headers=TUS)
            response.body = response.getvalue()
            response.was_audited = sights.count() > events
            transaction.set_rollback(True)
        response.arguments = set(arguments[name])
        return response

    return ask


def outcome(response):
    sent_to_sign_in = response.get("Location", "").startswith(f"{reverse('account_login')}?next=")
    return SIGN_IN if sent_to_sign_in else response.status_code


def expected(route, caller, arguments):
    if caller == ANONYMOUS:
        return route.anonymous or SIGN_IN
    if caller == OUTSIDER:
        return 404 if any(name.endswith("_id") for name in arguments) else route.status
    return (route.status_for or {}).get(caller, route.status if caller in route.allowed else 403)


def faults_in(response, method, caller):
    if "no-store" not in response["Cache-Control"]:
        yield "may be cached"
    if "script-src 'self';" not in response["Content-Security-Policy"] + ";":
        yield "has no script policy"
    # A download is named by the record number, of which only letters and digits are kept.
    disposition = response.get("Content-Disposition", "")
    if not re.fullmatch(r'(\w+; filename="[\w.-]+")?', disposition):
        yield "lets text into a file's name"
    if WORD in str(response.headers).replace(disposition, ""):
        yield "names the patient in a header"
    is_shown = WORD.encode() in response.body
    if is_shown and caller not in ("prosthetist", "administrator"):
        yield "shows the patient"
    is_read = response.status_code == 200 and method == "get"
    is_refused = response.status_code == 403
    if (
        (is_read or is_refused)
        and response.arguments & ABOUT_A_PATIENT
        and not response.was_audited
    ):
        yield "is not audited"
    kind = response.get("Content-Type", "").partition(";")[0]
    if kind == "text/html":
        yield from faults_in_page(response.body.decode())
    elif kind == "text/csv":
        rows = csv.reader(StringIO(response.body.decode("utf-8-sig")))
        if any(cell.startswith("=") for row in rows for cell in row):
            yield "holds a formula"


def faults_in_page(html):
    if MARKUP in html:
        yield "lets markup through"
    if INLINE_SCRIPT.search(html):
        yield "has an inline script"
    if re.search(rf'(<title>[^<]*|(href|action|src)="[^"]*){WORD}', html):
        yield "names the patient in its title or in an address"


@pytest.mark.long
def test_every_route_answers_every_caller_as_expected(
    visit, prosthetist, administrator, integrator, outsider, client_for
):
    # Routes that take a token are walked in the same way, with tokens, beside the API's tests.
    listed = [*ROUTES, *token_routes.ROUTES, *token_routes.PUBLIC]
    assert sorted(str(name) for name, _arguments in url_map()) == sorted(listed)

    User.objects.filter(id=outsider.id).update(is_administrator=True, is_integrator=True)
    people = (prosthetist, administrator, integrator, outsider)
    clients = {ANONYMOUS: Client()} | {person.username: client_for(person) for person in people}
    faults = []
    for name, route in ROUTES.items():
        for caller, client in clients.items():
            response = visit(client, name)
            if outcome(response) != expected(route, caller, response.arguments):
                faults.append((name, caller, outcome(response)))
            faults += [(name, caller, f) for f in faults_in(response, route.method, caller)]
    assert not faults, "\n".join(map(str, faults))


def test_once_consent_ends_only_signed_reports_show_results(visit, record, client_for):
    expire(record.patient)
    client = client_for(record.user)
    routes = {name: route for name, route in ROUTES.items() if route.allowed == {"prosthetist"}}
    assert {name: outcome(visit(client, name)) for name in routes} == {
        name: 403 if route.needs_consent else route.status for name, route in routes.items()
    }


def test_awkward_text_is_printed_as_typed(visit, record, client_for):
    client = client_for(record.user)
    for name in ("signed-pdf", "patient-sheet"):
        pages = PdfReader(BytesIO(visit(client, name).body)).pages
        text = "".join("".join(page.extract_text().split()) for page in pages)
        assert "".join(record.patient.name.split()) in text, name
