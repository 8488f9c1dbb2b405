"""System checks for what Django's own cannot know."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core import checks
from django.db import connections
from django.db.migrations.recorder import MigrationRecorder

from clinic.security.append_only import has_triggers

LOOPBACK = {"localhost", "127.0.0.1", "::1"}
TRIGGER_MIGRATION = ("clinic", "0002_append_only")


@checks.register(checks.Tags.security)
def check_addresses(**_kwargs: Any) -> list[checks.CheckMessage]:
    return list(_address_faults())


@checks.register(checks.Tags.database)
def check_triggers(databases: Sequence[str] | None, **_kwargs: Any) -> list[checks.CheckMessage]:
    """SQLite drops a table's triggers when a migration rebuilds it, and a restore may omit them."""
    return [
        checks.Warning(
            "The triggers that keep the audit trail and consent records append-only are missing.",
            hint="Call clinic.security.append_only.install_triggers(connection).",
            id="kstride.W002",
        )
        for connection in (connections[alias] for alias in databases or [])
        if TRIGGER_MIGRATION in MigrationRecorder(connection).applied_migrations()
        and not has_triggers(connection)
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
