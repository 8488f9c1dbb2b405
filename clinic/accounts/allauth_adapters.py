"""Adapts django-allauth's accounts and authenticators to Kstride's."""

import time
from typing import Any

from allauth.account import app_settings as allauth_settings
from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from clinic import audit
from clinic.accounts import authenticator_secrets, mail
from clinic.accounts.users import find_account
from clinic.models.letters import Letter
from clinic.models.users import User
from clinic.security.sessions import SIGNED_IN_AT

WRONG_SIGN_IN = _("The e-mail address, username or password is not right.")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": WRONG_SIGN_IN,
        "username_password_mismatch": WRONG_SIGN_IN,
        "too_many_login_attempts": _(
            "Sign-in is locked after too many failures. Wait 15 minutes, or reset your password."
        ),
    }

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        try:
            super().pre_authenticate(request, **credentials)
        except ValidationError:
            audit.record(_account_for(credentials), "sign_in.locked_out")
            raise

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        # What was typed is never kept: it may be a password in the wrong box.
        audit.record(_account_for(credentials), "sign_in.failed")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """One count an account, whichever of its names and of the site's hosts is used."""
        account = _account_for(credentials)
        return str(account.id) if account else _login(credentials).lower()

    def is_reauthentication_required(self, **kwargs: Any) -> bool:
        """Not just after signing in, nor with only single sign-on and no app to confirm by."""
        signed_in_s = time.time() - self.request.session.get(SIGNED_IN_AT, 0)
        is_fresh = signed_in_s < allauth_settings.REAUTHENTICATION_TIMEOUT
        return not is_fresh and bool(self.get_reauthentication_methods(self.request.user))

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        # A password would let them in after the hospital had closed their account.
        if not user.uses_only_single_sign_on:
            audit.record(user, "password.reset_requested")
            mail.queue(Letter.Kind.PASSWORD_RESET, user)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("mfa_index")


class AuthenticatorAdapter(DefaultMFAAdapter):
    def encrypt(self, text: str) -> str:
        return authenticator_secrets.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        return authenticator_secrets.decrypt(encrypted_text)

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not authenticator.user.clinic.requires_authenticator


def _login(credentials: dict[str, Any]) -> str:
    return credentials.get("email") or credentials.get("username", "")


def _account_for(credentials: dict[str, Any]) -> User | None:
    return find_account(_login(credentials))
