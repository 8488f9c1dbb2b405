"""Every write, sent twice and sent stale. `writes.py` holds the table."""

import inspect
import re
from contextlib import contextmanager
from copy import copy

import pytest
from django.apps import apps
from django.contrib.messages import ERROR, get_messages
from django.db import connection, transaction
from django.urls import URLResolver, get_resolver, reverse

from clinic.calibration.walks import give_recording, save_taps
from clinic.common.locks import PATIENT_LOOKUPS
from clinic.integration.tokens import issue_token
from clinic.models.audit import AuditEvent
from clinic.models.users import User
from clinic.operations.job_runner import run_queued_jobs
from tests.analytics.personal.courses import course
from tests.api.conftest import client_with
from tests.clinic.accounts.steps import sign_in
from tests.clinic.calibration.walks import upload_of
from tests.clinic.common.write_preparations import WEBHOOK_HOST
from tests.clinic.common.writes import API_WRITES, OTHERS, WRITES, Stale
from tests.clinic.security.full_record import make_full_record
from tests.clinic.security.routes import PLAIN_ARGUMENTS
from tests.clinic.security.test_routes import url_map
from tests.forms import PageForm, open_form

# In a view's source: it names a method, reads a form, or hands the request on to another view.
TAKES_A_FORM = re.compile(
    r"POST|PUT|PATCH|DELETE|request\.method|form_from|is_valid|is_from_page"
    r"|\.\w+\(request[,)]|return \w+\(request\)"
)
CHANGING_METHODS = {"post", "put", "patch", "delete"}
ABOUT_THE_CLINIC = {"user_id", "model_id", "token_id", "webhook_id", "delivery_id"}
CONFLICT = "This changed while you had it open"
ARGUMENTS = dict(url_map())


def find_writes(patterns=None):
    """The name of each page that takes a form; for the API, the name with the method."""
    for entry in patterns or get_resolver().url_patterns:
        if isinstance(entry, URLResolver):
            yield from find_writes(entry.url_patterns) if entry.url_patterns else ()
        elif actions := getattr(entry.callback, "actions", None):
            yield from ((entry.name, method) for method in CHANGING_METHODS & set(actions))
        elif kind := getattr(entry.callback, "view_class", None):
            yield from [entry.name] if CHANGING_METHODS & set(dir(kind)) else ()
        elif TAKES_A_FORM.search(inspect.getsource(inspect.unwrap(entry.callback))):
            yield entry.name


def test_every_write_is_in_the_table():
    others = set().union(*OTHERS.values())
    found = {write: write if isinstance(write, str) else write[0] for write in find_writes()}
    assert {write for write, name in found.items() if name not in others} == {*WRITES, *API_WRITES}
    assert others <= ARGUMENTS.keys()


def test_every_form_takes_the_lock_of_what_it_changes():
    ids = {argument for name in WRITES for argument in ARGUMENTS[name] if argument.endswith("_id")}
    assert ids <= PATIENT_LOOKUPS.keys() | ABOUT_THE_CLINIC


@pytest.fixture
def record(prosthetist, colleague, administrator, settings):
    settings.WEBHOOK_HOSTS = [WEBHOOK_HOST]
    record = make_full_record(prosthetist, administrator)
    save_taps(prosthetist, record.calibration, course().phone_taps, revision=1, first_tap_ms=0)
    record.calibration.refresh_from_db()
    give_recording(prosthetist, record.calibration, upload_of(course()))
    run_queued_jobs()
    User.objects.filter(is_prosthetist=True).update(is_administrator=True)
    record.clients = [sign_in(prosthetist.username), sign_in(colleague.username)]
    record.person = administrator
    return record


@pytest.fixture
def case(record, subtests):
    """A part of a test, with a copy of the record; whatever it changes is then undone."""

    @contextmanager
    def undone(name, prepare=None):
        with subtests.test(str(name)), transaction.atomic():
            own = copy(record)
            vars(own).update({kind: copy(row) for kind, row in vars(record).items()})
            for client in own.clients:
                client.cookies.pop("messages", None)
            if prepare:
                prepare(own)
            yield own
            transaction.set_rollback(True)

    return undone


def address(record, name):
    rows = vars(record) | {"user": record.person}
    if name.startswith("api-"):
        rows[""] = rows.get(name.removeprefix("api-").removeprefix("sensor-").split("-")[0])
    values = {
        part: PLAIN_ARGUMENTS.get(part) or rows[part.removesuffix("id").rstrip("_")].id
        for part in ARGUMENTS[name]
    }
    return reverse(name, kwargs=values)


def opened(record, name, person=0):
    page = address(record, WRITES[name].page or name)
    return open_form(record.clients[person], page, address(record, name))


def confirmed(form, entries):
    """The form and entries that do the write: retention shows a preview first."""
    if "raw_retention_days" in form.entries:
        preview = form.send(**entries)
        if proposal := preview.context["proposal"]:
            return PageForm(form.client, preview), {"previewed": proposal}
    return form, entries


def send(form, entries):
    form, entries = confirmed(form, entries)
    return form.send(**entries)


def stored(*left_out):
    """Every row, without the fields named. The audit trail is left out, as it records reads."""
    models = [*apps.get_app_config("clinic").get_models(), apps.get_model("mfa.Authenticator")]
    return {it.__name__: rows_of(it, left_out) for it in models if it is not AuditEvent}


def rows_of(model, left_out):
    """In plain SQL: building some forty queries, hundreds of times, takes the ORM ten seconds."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT * FROM {model._meta.db_table} ORDER BY {model._meta.pk.column}")
        names = [column[0] for column in cursor.description]
        return [
            {name: value for name, value in zip(names, row, strict=True) if name not in left_out}
            for row in cursor.fetchall()
        ]


def settled():
    """What is stored, whenever that was. A job that is queued again replaces the one before."""
    rows = stored("id", "updated_at", "due_at", "confirmed_at")
    return rows | {"Job": sorted(job["kind"] for job in rows["Job"] if job["status"] == "queued")}


def count_rows():
    return {name: len(rows) for name, rows in settled().items()}


def shown(form, entries):
    """What the form holds for these entries. Files cannot be shown again."""
    typed = {name: entry for name, entry in entries.items() if not hasattr(entry, "read")}
    held = {name: form.entries[name] for name in typed}
    return all(held[name] in (entry, [entry]) for name, entry in typed.items())


@pytest.mark.long
def test_a_form_sent_twice_acts_once_and_ends_where_it_did(case):
    for name, write in WRITES.items():
        with case(name, write.prepare) as record:
            form, entries = confirmed(opened(record, name), write.mine)
            before = stored()
            first = form.send(**entries)
            after = stored()
            assert after != before
            events = AuditEvent.objects.exclude(action__regex=r"\.(viewed|listed)$")
            event_count = events.count()
            second = form.send(**entries)
            assert (stored(), events.count()) == (after, event_count)
            assert (second.status_code, second.content) == (first.status_code, first.content)
            assert second.get("Location") == first.get("Location")


@pytest.mark.long
def test_a_stale_form_keeps_what_a_colleague_saved(case):
    for name, write in WRITES.items():
        with case(name, write.prepare) as record:
            mine, start = opened(record, name), stored()
            theirs = write.theirs or write.mine
            assert send(opened(record, name, person=1), theirs).status_code in (200, 302)
            assert stored() != start
            if write.stale == Stale.CONFLICTS:
                assert_conflicts(mine, write.mine)
            elif write.stale == Stale.MERGES:
                assert send(mine, write.mine).status_code == 302
                assert shown(opened(record, name), write.mine | theirs)
            elif write.stale == Stale.ADDS:
                assert_adds(mine, write.mine)
            else:
                assert_changes_nothing(mine, write)


def test_two_changes_to_one_field_are_a_conflict(case):
    for name, write in WRITES.items():
        if write.stale != Stale.MERGES:
            continue
        with case(name, write.prepare) as record:
            mine = opened(record, name)
            send(opened(record, name, person=1), write.clashing | write.theirs)
            page = assert_conflicts(mine, write.mine)
            saved, entered = re.search(r"</th><td>(.+)</td><td>(.+)</td>", page).groups()
            assert saved != entered
            assert shown(opened(record, name), write.mine | write.theirs)


def assert_conflicts(form, entries):
    before = stored()
    response = form.send(**entries)
    assert (CONFLICT in response.text, stored()) == (True, before)
    again = PageForm(form.client, response)
    assert shown(again, entries)
    files = {name: entry for name, entry in entries.items() if hasattr(entry, "read")}
    assert send(again, files).status_code == 302
    assert stored() != before
    return response.text


def assert_adds(form, entries):
    before = stored()
    form.send(**entries)
    after = stored()
    assert after != before
    assert all(len(after[model]) >= len(rows) for model, rows in before.items())


def assert_changes_nothing(form, write):
    before = settled()
    response = form.send(**write.mine)
    has_error = ERROR in [message.level for message in get_messages(response.wsgi_request)]
    assert (response.status_code, has_error) == (
        {Stale.GONE: 404, Stale.INVALID: 200}.get(write.stale, 302),
        write.stale == Stale.REFUSED,
    )
    assert write.stale != Stale.GONE or "Nothing was saved" in response.text
    assert settled() == before


def test_an_api_write_keeps_a_colleague_s_changes_and_adds_nothing_when_repeated(case, record):
    client = client_with(issue_token(record.user, name="Sync", scope="write"))
    for (name, method), write in API_WRITES.items():
        with case((name, method), write.prepare) as own:
            body = write.body(own) if callable(write.body) else write.body
            target = address(own, name)
            own.patient.change(prosthesis="Theirs")
            own.period.change(prosthesis_text="Theirs")
            own.loan.change(serial_number="Theirs")
            own.prosthesis.change(name="Theirs")
            own.period.diary_entries.update(note="Theirs")
            counts = []
            for attempt in range(2):
                if "file" in body:
                    body["file"].seek(0)
                kind, headers = "multipart" if "file" in body else "json", {"Idempotency-Key": "k"}
                response = getattr(client, method)(target, body, format=kind, headers=headers)
                assert response.status_code < 300 or (attempt and method == "delete")
                counts.append(count_rows())
            assert counts[0] == counts[1]
            if method == "patch":
                saved = response.json()
                row = saved["days"][0] if name == "api-period-diary" else saved
                assert "Theirs" in row.values()
