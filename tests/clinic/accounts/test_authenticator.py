import time
from io import StringIO

import pytest
from allauth.mfa.models import Authenticator
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.urls import reverse

from tests.clinic.accounts.steps import (
    actions_of,
    code_from,
    is_signed_in,
    set_password,
    set_up_app,
    sign_in,
)
from tests.fixtures import PASSWORD


def signs_in_with(code):
    client = sign_in("prosthetist")
    assert not is_signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": code})
    return is_signed_in(client)


@pytest.fixture
def app(prosthetist, letters):
    return set_up_app(sign_in("prosthetist"))


def test_each_code_signs_in_once(prosthetist, app):
    secret, recovery_codes = app
    for code in (code_from(secret), recovery_codes[0]):
        assert signs_in_with(code)
        assert not signs_in_with(code)
    assert actions_of(prosthetist, "authenticator.") == ["added"]
    assert actions_of(prosthetist, "sign_in.").count("code_refused") == 2


def test_five_wrong_codes_lock_the_account(app):
    assert not any(signs_in_with("wrong") for _attempt in range(5))
    assert not signs_in_with(code_from(app[0]))


def test_the_secret_is_stored_encrypted_and_outlives_a_new_key(app, settings):
    secret, _codes = app
    assert secret not in str(list(Authenticator.objects.values()))
    old_key, settings.SECRET_KEY = settings.SECRET_KEY, "a new key"
    with pytest.raises(ImproperlyConfigured, match="SECRET_KEY_FALLBACKS"):
        signs_in_with(code_from(secret))
    settings.SECRET_KEY_FALLBACKS = [old_key]
    assert signs_in_with(code_from(secret))


def test_a_clinic_can_require_an_app(prosthetist):
    client = sign_in("prosthetist")
    prosthetist.clinic.change(requires_authenticator=True)
    for route in ("patients", "tokens"):
        assert client.get(reverse(route)).url == reverse("mfa_activate_totp")
    set_up_app(client)
    assert client.get(reverse("patients")).status_code == 200
    client.post(reverse("mfa_deactivate_totp"))
    assert Authenticator.objects.count() == 2


def test_an_administrator_removes_a_lost_app(prosthetist, administrator, client_for, app, letters):
    step = {"step": "remove_authenticator"}
    client_for(administrator).post(reverse("person-access", args=[prosthetist.id]), step)
    assert is_signed_in(sign_in("prosthetist"))
    assert [letter.to for letter in letters] == [[prosthetist.email]] * 2  # added, then removed


def test_an_operator_recovers_an_account(app):
    output = StringIO()
    call_command("recover_account", "prosthetist", stdout=output)
    set_password(output.getvalue(), "another long password")
    assert is_signed_in(sign_in("prosthetist", "another long password"))


def test_an_older_sign_in_must_be_confirmed_before_an_app_is_added(prosthetist, monkeypatch):
    client, later = sign_in("prosthetist"), time.time() + 10 * 60
    monkeypatch.setattr(time, "time", lambda: later)
    confirmation = client.get(reverse("mfa_activate_totp"), follow=True)
    assert "Confirm that it is you" in confirmation.text
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    assert client.get(reverse("mfa_activate_totp")).status_code == 200
