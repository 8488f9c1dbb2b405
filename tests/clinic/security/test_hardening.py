import json
import logging
import os
import subprocess
import sys

import pytest
from django.template.loader import render_to_string
from django.test import Client
from django.urls import reverse

from clinic.models.audit import AuditEvent
from clinic.security.checks import check_addresses
from clinic.security.logs import DiscreetFormatter
from tests.fixtures import PASSWORD

PRODUCTION = {"DJANGO_SETTINGS_MODULE": "clinic.settings", "KSTRIDE_URL": "https://k.example.org"}


def check_deployment(**variables):
    command = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level=WARNING"]
    environment = os.environ | PRODUCTION | variables
    environment.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # the browser tests set it
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_the_deployment_checks_are_clean():
    outcome = check_deployment()
    assert outcome.returncode == 0, outcome.stderr


def test_a_missing_secret_stops_start_up():
    outcome = check_deployment(SECRET_KEY="")
    assert outcome.returncode == 1
    assert "Set SECRET_KEY" in outcome.stderr


@pytest.mark.parametrize(
    ("site", "issuer", "faults"),
    [
        ("http://127.0.0.1:8000", "https://id.example.org", []),
        ("http://k.example.org", "https://id.example.org", ["kstride.W001"]),
        ("k.example.org", "https://id.example.org", ["kstride.E001"]),
        ("https://k.example.org", "http://id.example.org", ["kstride.E002"]),
    ],
)
def test_unsafe_addresses_are_reported(settings, site, issuer, faults):
    settings.SITE_URL = site
    settings.SOCIALACCOUNT_PROVIDERS = {"": {"APP": {"settings": {"server_url": issuer}}}}
    assert [fault.id for fault in check_addresses()] == faults


def test_scripts_come_only_from_the_sites_own_files(db, client):
    policy = client.get(reverse("account_login"))["Content-Security-Policy"].split("; ")
    assert {"default-src 'self'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)


@pytest.mark.parametrize(("proxies", "address"), [(0, "127.0.0.1"), (1, "192.0.2.7")])
def test_only_a_declared_proxy_can_say_who_is_calling(
    prosthetist, client, settings, proxies, address
):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies
    client.post(
        reverse("account_login"),
        {"login": "prosthetist", "password": PASSWORD},
        headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.7"},
    )
    assert AuditEvent.objects.get().address == address


def test_a_form_from_another_site_changes_nothing(patient, administrator):
    client = Client(enforce_csrf_checks=True)
    client.force_login(administrator)
    response = client.post(reverse("patient-erase", args=[patient.id]), {"reference": "N-001"})
    assert response.status_code == 403
    assert "That form has expired" in response.text
    patient.refresh_from_db()


@pytest.mark.parametrize("name", ["400.html", "403_csrf.html", "429.html", "500.html"])
def test_error_pages_need_no_request_and_no_database(name):
    assert "Go to the start" in render_to_string(name)


def fail_on(name):
    try:
        raise FileNotFoundError(2, "No such file", name)
    except OSError as cause:
        raise ValueError(f"cannot read {name}") from cause


def test_logs_give_an_errors_place_and_kind_but_not_its_values():
    name = "patient's name.csv"
    with pytest.raises(ValueError, match=name) as caught:
        fail_on(name)
    error = caught.value
    for message, arguments in [("%s", (error,)), ("Task: %(exc)s", ({"exc": repr(error)},))]:
        record = logging.LogRecord("", 0, "", 0, message, arguments, (ValueError, error, None))
        text = DiscreetFormatter().format(record)
        assert list(json.loads(text)) == ["time", "level", "logger", "message", "trace"]
        assert "\n" not in text
        assert "patient" not in text
        assert all(part in text for part in ("ValueError", "No such file", "in fail_on"))
