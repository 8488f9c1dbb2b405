import time
from io import StringIO

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import call_command
from django.urls import reverse

from clinic.accounts.users import deactivate, remove_authenticator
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


def test_the_lock_out_for_codes_advises_what_lifts_it(prosthetist, administrator, app):
    client = sign_in("prosthetist")
    for _attempt in range(6):
        page = client.post(reverse("mfa_authenticate"), {"code": "wrong"})
    (advice,) = page.context["form"].errors["code"]
    assert ("remove your authenticator" in advice, "password" in advice) == (True, False)
    remove_authenticator(administrator, prosthetist)
    assert signs_in_with(code_from(set_up_app(sign_in("prosthetist"))[0]))


@pytest.mark.parametrize("change", [remove_authenticator, deactivate])
def test_someone_at_the_code_page_starts_again_if_no_code_can_work(
    prosthetist, administrator, app, change
):
    client = sign_in("prosthetist")
    change(administrator, prosthetist)
    page = client.get(reverse("mfa_authenticate"), follow=True)
    assert page.redirect_chain == [(reverse("account_login"), 302)]
    assert "Sign in again" in page.text


def test_the_code_page_can_be_left(app):
    client = sign_in("prosthetist")
    assert reverse("account_logout") in client.get(reverse("mfa_authenticate")).text
    page = client.post(reverse("account_logout"), follow=True)
    assert page.redirect_chain == [(reverse("account_login"), 302)]


def test_a_required_app_moves_to_a_new_phone(prosthetist, app):
    (old_secret, recovery_codes), url = app, reverse("mfa_move_totp")
    prosthetist.clinic.change(requires_authenticator=True)
    client = sign_in("prosthetist")
    client.post(reverse("mfa_authenticate"), {"code": recovery_codes[0]})
    assert url in client.get(reverse("mfa_index")).text
    new_secret = client.get(url).context["form"].secret
    before = list(Authenticator.objects.values())

    client.post(url, {"code": "wrong"})
    assert list(Authenticator.objects.values()) == before
    client.post(url, {"code": code_from(new_secret)})

    codes = (code_from(old_secret), code_from(new_secret), recovery_codes[1])
    assert [signs_in_with(code) for code in codes] == [False, True, True]
    assert actions_of(prosthetist, "authenticator.") == ["added", "added"]


def test_an_older_sign_in_must_be_confirmed_before_an_app_is_moved(prosthetist, monkeypatch):
    client, later = sign_in("prosthetist"), time.time() + 10 * 60
    set_up_app(client)
    monkeypatch.setattr(time, "time", lambda: later)
    assert "Confirm that it is you" in client.get(reverse("mfa_move_totp"), follow=True).text


def test_the_secret_is_stored_encrypted_and_outlives_a_new_key(app, settings):
    secret, _codes = app
    assert secret not in str(list(Authenticator.objects.values()))
    old_key, settings.SECRET_KEY = settings.SECRET_KEY, "a new key"
    client = sign_in("prosthetist")
    client.raise_request_exception = False
    refused = client.post(reverse("mfa_authenticate"), {"code": code_from(secret)})
    assert (refused.status_code, "secret key has changed" in refused.text) == (503, True)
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
