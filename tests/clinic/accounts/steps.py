"""What a person does to get in."""

import re
import time
from urllib.parse import urlsplit

from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.contrib.auth import SESSION_KEY
from django.test import Client
from django.urls import reverse

from clinic.models.audit import AuditEvent
from tests.fixtures import PASSWORD


def sign_in(login, password=PASSWORD):
    client = Client()
    client.post(reverse("account_login"), {"login": login, "password": password})
    return client


def is_signed_in(client):
    response = client.get(reverse("account_logout"))
    return response.status_code == 200 and SESSION_KEY in client.session


def set_password(text, password=PASSWORD):
    """Follow the link in a letter or a command's output."""
    client, path = Client(), urlsplit(re.search(r"http\S+/set/\S+", text)[0]).path
    form_path = client.get(path).get("Location", path)
    return client.post(form_path, {"password1": password, "password2": password})


def code_from(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def set_up_app(client):
    """Return the app's secret and the recovery codes."""
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    page = client.post(reverse("mfa_activate_totp"), {"code": code_from(secret)}, follow=True)
    return secret, page.context["unused_codes"]


def actions_of(user, prefix):
    events = AuditEvent.objects.filter(user=user, action__startswith=prefix).order_by("id")
    return [event.action.removeprefix(prefix) for event in events]
