import time

import pytest
from django.urls import reverse

from clinic.models.audit import AuditEvent
from tests.clinic.accounts.steps import actions_of, is_signed_in, set_password, sign_in
from tests.fixtures import PASSWORD

NEW_PASSWORD = "another long password"


@pytest.mark.parametrize("login", ["prosthetist", "Prosthetist@Example.org"])
def test_a_username_or_an_address_signs_in(prosthetist, login):
    client = sign_in(login)
    assert is_signed_in(client)
    client.post(reverse("account_logout"))
    assert not is_signed_in(client)
    assert actions_of(prosthetist, "sign_in.") == ["succeeded", "ended"]


def test_five_failures_lock_one_account_for_a_quarter_of_an_hour(
    prosthetist, colleague, monkeypatch
):
    for login in ("prosthetist", prosthetist.email) * 2:
        sign_in(login, "wrong")
    assert is_signed_in(sign_in("prosthetist"))
    sign_in("PROSTHETIST", "wrong")
    assert not is_signed_in(sign_in("prosthetist"))
    assert is_signed_in(sign_in("colleague"))
    assert actions_of(prosthetist, "sign_in.")[-2:] == ["failed", "locked_out"]
    later = time.time() + 15 * 60
    monkeypatch.setattr(time, "time", lambda: later)
    assert is_signed_in(sign_in("prosthetist"))


def test_a_failure_does_not_say_whether_the_account_exists(prosthetist, client):
    def errors(login):
        response = client.post(reverse("account_login"), {"login": login, "password": "wrong"})
        return response.context["form"].errors

    assert errors("prosthetist") == errors("a mistyped password")
    assert "mistyped" not in str(list(AuditEvent.objects.values()))


def test_a_reset_link_works_once_ends_sign_ins_and_lifts_a_lock_out(prosthetist, client, letters):
    elsewhere = sign_in("prosthetist")
    for _attempt in range(5):
        sign_in("prosthetist", "wrong")
    client.post(reverse("account_reset_password"), {"email": prosthetist.email})
    assert set_password(letters[0].body, NEW_PASSWORD).status_code == 302
    assert set_password(letters[0].body, "a third long password").context["token_fail"]
    assert not is_signed_in(elsewhere)
    assert is_signed_in(sign_in("prosthetist", NEW_PASSWORD))
    assert "has changed" in letters[1].subject


def test_an_unknown_address_gets_the_same_page_and_no_letter(clinic, client, letters):
    response = client.post(reverse("account_reset_password"), {"email": "nobody@example.org"})
    assert response.url == reverse("account_reset_password_done")
    assert letters == []


@pytest.mark.parametrize(
    ("password", "accepted"),
    [("eleven char", False), ("password1234", False), (NEW_PASSWORD, True)],
)
def test_a_new_password_must_be_long_and_uncommon(prosthetist, password, accepted):
    fields = {"oldpassword": PASSWORD, "password1": password, "password2": password}
    sign_in("prosthetist").post(reverse("account_change_password"), fields)
    assert is_signed_in(sign_in("prosthetist", password)) == accepted


def test_signing_in_never_leads_to_another_site(prosthetist, client):
    fields = {"login": "prosthetist", "password": PASSWORD, "next": "https://example.org/"}
    assert client.post(reverse("account_login"), fields).url == reverse("home")
