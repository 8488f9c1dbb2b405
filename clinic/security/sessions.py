"""Middleware that requires a sign-in that is recent, in use and, if required, has two steps."""

import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout, user_logged_in
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from clinic import audit

SIGNED_IN_AT, ACTIVE_AT = "signed_in_at", "active_at"
ACTIVITY_RESOLUTION_S = 15  # spares a write to the session on most requests
POLLED_ROUTES = {"period-progress", "calibration-progress", "sensor-check-progress"}
AUTHENTICATOR_SET_UP_ROUTES = {"account_logout", "account_reauthenticate", "mfa_activate_totp"}


def is_polling(request: HttpRequest) -> bool:
    """Whether a page made the request by itself, so that it says nothing of the person."""
    match = request.resolver_match
    return bool(match and match.url_name in POLLED_ROUTES and "HX-Request" in request.headers)


@receiver(user_logged_in)
def start_clocks(request: HttpRequest, **_kwargs: Any) -> None:
    request.session[SIGNED_IN_AT] = request.session[ACTIVE_AT] = time.time()


class SignInMiddleware(LoginRequiredMiddleware):
    def process_view(
        self, request: HttpRequest, view_func: Callable[..., Any], *arguments: Any, **named: Any
    ) -> HttpResponseBase | None:
        if request.user.is_authenticated and _has_timed_out(request):
            audit.record(request.user, "sign_in.timed_out")
            logout(request)
            messages.warning(request, _("You were signed out to keep patients' records safe."))
        response = super().process_view(request, view_func, *arguments, **named)
        if response is None and getattr(view_func, "login_required", True):
            response = _ask_for_authenticator(request)
        if response is not None and "HX-Request" in request.headers:
            return _redirect_whole_page(request)
        return response

    def process_response(self, request: HttpRequest, response: Any) -> Any:
        # Noted at the end, so that the time spent sending part of an upload is not idle time.
        active_at = request.session.get(ACTIVE_AT)
        is_due = active_at and time.time() - active_at > ACTIVITY_RESOLUTION_S
        # A request that matched no route has not been checked, and must not revive a session.
        if is_due and request.resolver_match and not is_polling(request):
            request.session[ACTIVE_AT] = time.time()
        return response


def _has_timed_out(request: HttpRequest) -> bool:
    now = time.time()
    if now - request.session.get(ACTIVE_AT, 0) > settings.IDLE_TIMEOUT.total_seconds():
        return True
    # The longest sign-in ends when a page is next opened, never under an upload or a filled form.
    opens_page = request.method == "GET" and not is_polling(request)
    return opens_page and now - request.session[SIGNED_IN_AT] > settings.SESSION_COOKIE_AGE


def _ask_for_authenticator(request: HttpRequest) -> HttpResponseBase | None:
    user, match = request.user, request.resolver_match
    if not (user.is_authenticated and user.clinic.requires_authenticator) or is_mfa_enabled(user):
        return None
    if match and match.url_name in AUTHENTICATOR_SET_UP_ROUTES:
        return None
    return redirect("mfa_activate_totp")


def _redirect_whole_page(request: HttpRequest) -> HttpResponseBase:
    """htmx would follow a plain redirect, and put the sign-in page inside the present one."""
    page = urlsplit(request.headers.get("HX-Current-URL", "/")).path
    return HttpResponseClientRedirect(redirect_to_login(page).url)
