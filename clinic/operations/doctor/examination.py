"""The service's shared checks, with those that are too slow to run for a request."""

from collections.abc import Iterator

from django.conf import settings
from django.core import checks as system_checks
from django.db import connection

from clinic.accounts import identity_provider, mail_server
from clinic.models.users import User
from clinic.operations.checks import CHECKS, NEEDS_DATABASE, Check, Finding, State, needs_migrating
from clinic.security.append_only import has_triggers

WEAK_KEY = "security.W009"


def examine() -> Iterator[tuple[str, Finding]]:
    yield "settings", _settings()
    database = CHECKS["database"].run()
    yield "database", database
    if database.works:
        database = Check(_tables, NEEDS_DATABASE).run()
        yield "tables", database
    for name in ("storage", "broker"):
        yield name, CHECKS[name].run()
    later = {
        "workers": CHECKS["workers"],
        "mail": Check(_mail, NEEDS_DATABASE),
        "sign-on": Check(_sign_on, NEEDS_DATABASE),
        "key": CHECKS["key"],
    }
    untried = Finding(State.WARNING, f"It was not tried. {NEEDS_DATABASE}")
    for name, check in later.items():
        yield name, check.run() if database.works else untried


def _settings() -> Finding:
    tags = [system_checks.Tags.security]
    found = system_checks.run_checks(tags=tags, include_deployment_checks=True)
    # Django's other warnings are about HTTPS, and Kstride's own says that in one line.
    faults = [fault for fault in found if str(fault.id).startswith(("kstride.", WEAK_KEY))]
    if not faults:
        return Finding(State.OK, f"The address is {settings.SITE_URL}.")
    state = State.FAILED if any(fault.is_serious() for fault in faults) else State.WARNING
    return Finding(state, " ".join(fault.msg for fault in faults))


def _tables() -> Finding:
    if needs_migrating():
        return Finding(State.FAILED, "They are not this release's. Run `kstride manage migrate`.")
    if not has_triggers(connection):
        advice = "Run `kstride manage migrate`, which puts them back."
        return Finding(State.WARNING, f"The audit trail's triggers are missing. {advice}")
    return Finding(State.OK, "They are this release's, and the audit trail is append-only.")


def _mail() -> Finding:
    administrators = User.objects.filter(is_administrator=True, is_active=True)
    try:
        is_server = mail_server.try_server(
            administrators.values_list("email", flat=True).first() or ""
        )
    except mail_server.MAIL_ERRORS as error:
        return Finding(State.FAILED, mail_server.describe_failure(error))
    if not is_server:
        return Finding(State.WARNING, "No e-mail leaves this machine. Set EMAIL_URL to a server.")
    accepted = "The mail server accepts the sender and a recipient."
    if not (last := CHECKS["mail"].run()).works:
        return Finding(State.WARNING, f"{accepted} {last.text}")
    return Finding(State.OK, accepted)


def _sign_on() -> Finding:
    if not getattr(settings, "SOCIALACCOUNT_PROVIDERS", None):
        return Finding(State.OK, "It is not in use, since OIDC_ISSUER is not set.")
    if fault := identity_provider.try_provider():
        return Finding(State.FAILED, f"Single sign-on fails: {fault}")
    return Finding(State.OK, "The provider answers, and does not refuse Kstride's secret.")
