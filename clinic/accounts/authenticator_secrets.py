"""Encrypts authenticators' secrets, so that a copy of the database makes no codes."""

import base64

from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from django.conf import settings
from django.utils.crypto import salted_hmac

from clinic.common.outages import KeyChangedError


def encrypt(text: str) -> str:
    return _cipher().encrypt(text.encode()).decode()


def decrypt(encrypted: str) -> str:
    try:
        return _cipher().decrypt(encrypted).decode()
    except InvalidToken:
        raise KeyChangedError from None


def count_unreadable() -> int:
    """How many active people's authenticators were set up under a key that is no longer given."""
    apps = Authenticator.objects.filter(type=Authenticator.Type.TOTP, user__is_active=True)
    unreadable = 0
    for data in apps.values_list("data", flat=True):
        try:
            decrypt(data["secret"])
        except KeyChangedError:
            unreadable += 1
    return unreadable


def _cipher() -> MultiFernet:
    keys = (
        salted_hmac("authenticator", "", secret, algorithm="sha256").digest()
        for secret in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)
    )
    return MultiFernet(Fernet(base64.urlsafe_b64encode(key)) for key in keys)
