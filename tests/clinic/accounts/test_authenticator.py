import time
from io import StringIO

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.urls import reverse

from tests.clinic.accounts.steps import actions_of, is_signed_in, set_password, sign_in
from tests.fixtures import PASSWORD


def code_from(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def set_up_app(client):
    """Return the app's secret and the recovery codes."""
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    page = client.post(reverse("mfa_activate_totp"), {"code": code_from(secret)}, follow=True)
    return secret, page.context["unused_codes"]


def signs_in_with(code):
    client = sign_in("prosthetist")
    assert not is_signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": code})
    return is_signed_in(client)


@pytest.fixture
def app(prosthetist):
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
    assert letters[0].to == [prosthetist.email]


def test_an_operator_recovers_an_account(app):
    output = StringIO()
    call_command("recover_account", "prosthetist", stdout=output)
    set_password(output.getvalue(), "another long password")
    assert is_signed_in(sign_in("prosthetist", "another long password"))
