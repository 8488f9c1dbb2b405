"""System checks for what Django's own cannot know."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks
from django.db import connections

from clinic.security.append_only import has_guarded_tables, has_triggers

LOOPBACK = {"localhost", "127.0.0.1", "::1"}


@checks.register(checks.Tags.security)
def check_addresses(**_kwargs: Any) -> list[checks.CheckMessage]:
    return list(_address_faults())


@checks.register(checks.Tags.database)
def check_triggers(databases: Sequence[str] | None, **_kwargs: Any) -> list[checks.CheckMessage]:
    """The database's owner can drop them, and its own tools may restore it without them."""
    return [
        checks.Warning(
            "The triggers that keep the audit trail and consent records append-only are missing.",
            hint="Run `kstride manage migrate`, which puts them back.",
            id="kstride.W002",
        )
        for connection in (connections[alias] for alias in databases or [])
        if has_guarded_tables(connection) and not has_triggers(connection)
    ]


def _address_faults() -> Iterator[checks.CheckMessage]:
    site = urlsplit(settings.SITE_URL)
    if site.scheme not in ("http", "https") or not site.hostname or site.path:
        message = (
            "KSTRIDE_URL must be an address with no path, such as https://kstride.example.org."
        )
        yield checks.Error(message, id="kstride.E001")
    elif _is_exposed(settings.SITE_URL):
        message = "KSTRIDE_URL is plain HTTP, so passwords and records cross the network openly."
        yield checks.Warning(message, id="kstride.W001")
    for provider in getattr(settings, "SOCIALACCOUNT_PROVIDERS", {}).values():
        if _is_exposed(provider["APP"]["settings"]["server_url"]):
            message = "OIDC_ISSUER must be HTTPS: only TLS proves who vouched for a sign-in."
            yield checks.Error(message, id="kstride.E002")


def _is_exposed(address: str) -> bool:
    parts = urlsplit(address)
    return parts.scheme != "https" and parts.hostname not in LOOPBACK
