"""`kstride doctor` and the status page, with real mail and sign-on servers that refuse."""

import os
import runpy
import socket

import pytest
from allauth.mfa.totp.internal.auth import TOTP
from click.testing import CliRunner
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from clinic.accounts import mail
from clinic.accounts.users import invite
from clinic.cli import main
from clinic.models.letters import Letter
from clinic.operations import checks, health
from clinic.settings import security
from tests.clinic.accounts.provider import CLIENT_ID, CLIENT_SECRET, Provider
from tests.hospital_network import serving
from tests.mail_server import mail_server

STATUS = "/administration/status/"
MAIL_FAILS = "The last e-mail could not be sent."


@pytest.fixture
def mailbox(settings):
    with mail_server(settings) as started:
        yield started


@pytest.fixture
def doctor(administrator, monkeypatch):
    """Runs the command, and gives each check's state and text by its name."""
    monkeypatch.setenv("KSTRIDE_DATA", os.environ["KSTRIDE_DATA"])  # which the command sets
    monkeypatch.setattr(checks, "LOW_SPACE_BYTES", 0)
    for queue in health.QUEUES:
        health.note_alive(queue)

    def run():
        result = CliRunner().invoke(main, ["doctor"], catch_exceptions=False)
        lines = [line.split(maxsplit=2) for line in result.stdout.splitlines()]
        assert result.exit_code == any(state == "failed" for state, _, _ in lines)
        return {name: f"{state}: {text}" for state, name, text in lines}

    return run


def test_a_sound_installation_passes_and_no_mail_is_sent(doctor, mailbox):
    states = {name: found.partition(":")[0] for name, found in doctor().items()}
    names = "settings database tables storage broker workers mail sign-on key"
    assert (states, mailbox.recipients) == (dict.fromkeys(names.split(), "ok"), [])


@pytest.mark.parametrize(
    ("step", "advice"),
    [
        ("sign-in", "password in EMAIL_URL"),
        ("sender", "EMAIL_FROM"),
        ("recipient", "may relay"),
        ("message", "554 Rejected as spam"),
    ],
)
def test_mail_that_is_refused_shows_everywhere_until_it_goes(
    doctor, mailbox, administrator, client_for, caplog, step, advice
):
    browser, mailbox.refuses = client_for(administrator), step
    assert "Not tried yet" in browser.get(STATUS).text
    entries = {"email": "new@example.org", "roles": ["prosthetist"]}
    person = browser.post("/administration/people/", entries).url
    assert "has not been sent yet" in browser.get(person).text

    mail.send_due()
    assert MAIL_FAILS in browser.get(STATUS).text
    assert "could not be sent" in browser.get(person).text
    assert advice in doctor()["mail"]
    logged = [record.getMessage() for record in caplog.records if record.name == mail.__name__]
    assert [(advice in line, "@" in line) for line in logged] == [(True, False)]

    mailbox.refuses = None
    Letter.objects.update(due_at=timezone.now())
    mail.send_due()
    assert mailbox.recipients == ["new@example.org"]
    assert MAIL_FAILS not in browser.get(STATUS).text
    assert "notice" not in browser.get(person).text.partition("<h2>Invitation")[2]


def test_a_mistyped_address_holds_up_no_other_and_is_no_outage(mailbox, administrator):
    mailbox.refuses = "typo@example.org"
    for address in ("typo@example.org", "new@example.org"):
        invite(administrator, address, ["prosthetist"])
    mail.send_due()
    Letter.objects.update(due_at=timezone.now())
    mail.send_due()
    assert (mailbox.recipients, Letter.objects.get().attempts) == (["new@example.org"], 2)
    assert checks.CHECKS["mail"].run().works


def test_no_mail_server_is_named(doctor, mailbox, settings):
    with socket.socket() as unanswering:
        unanswering.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = unanswering.getsockname()[1]
        assert doctor()["mail"].startswith("failed: The mail server does not answer")


def test_a_changed_key_is_found_before_anyone_signs_in(doctor, administrator, client_for, settings):
    TOTP.activate(administrator, "A" * 32)
    old_key, settings.SECRET_KEY = settings.SECRET_KEY, "short"
    found = doctor()
    assert found["key"].startswith("failed: SECRET_KEY has changed, which shuts out 1 ")
    assert found["settings"].startswith("warning: Your SECRET_KEY has less than 50")
    assert "secret key has changed" in client_for(administrator).get(STATUS).text
    settings.SECRET_KEY_FALLBACKS = [old_key]
    assert doctor()["key"].startswith("ok")


@pytest.mark.parametrize(
    ("secret", "path", "expected"),
    [
        (CLIENT_SECRET, "", "ok"),
        ("expired", "", "OIDC_CLIENT_SECRET is right"),
        (CLIENT_SECRET, "/other", "OIDC_ISSUER does not lead"),
    ],
)
def test_sign_on_is_tried(doctor, settings, secret, path, expected):
    with serving(Provider()) as provider:
        variables = {"ISSUER": provider.url + path, "CLIENT_ID": CLIENT_ID, "CLIENT_SECRET": secret}
        os.environ.update({f"OIDC_{name}": value for name, value in variables.items()})
        fresh = runpy.run_path(security.__file__)
        settings.SOCIALACCOUNT_PROVIDERS = fresh["SOCIALACCOUNT_PROVIDERS"]
        found = doctor()["sign-on"]
    assert found.startswith("ok") if expected == "ok" else expected in found


def test_low_space_silent_workers_and_old_tables(doctor, monkeypatch):
    monkeypatch.setattr(checks, "LOW_SPACE_BYTES", 1e18)
    monkeypatch.setattr(health, "last_heard", {"quick": timezone.now()}.get)
    found = doctor()
    assert found["storage"].startswith("warning")
    assert found["workers"].startswith("failed: No analysis worker")
    MigrationRecorder(connection).migration_qs.filter(app="sessions").delete()
    assert "kstride manage migrate" in doctor()["tables"]


def test_a_bucket_is_written_to_and_left_as_it_was(doctor, s3):
    assert doctor()["storage"].startswith("ok")
    assert list(default_storage.bucket.objects.all()) == []
    default_storage.bucket.delete()
    assert "S3_BUCKET" in doctor()["storage"]
