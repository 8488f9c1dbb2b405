"""One prosthetist's requests, inside a process that has loaded what a web process has."""

import hashlib
import statistics
import time
from dataclasses import asdict, dataclass
from importlib import import_module

from django.conf import settings
from django.test import Client

from clinic.models.users import User
from tests.benchmarks.clinics import session_cookie


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    size_bytes: int
    sha256: str


def cookie():
    return session_cookie(_user())


def get(path, repeats, headers):
    """The median request."""
    client = _client(headers)
    costs = [_cost(lambda: client.get(path), 200) for _ in range(repeats)]
    return asdict(sorted(costs, key=lambda cost: cost.cpu_s)[repeats // 2])


def exclude_days(period, count):
    """The CPU seconds of the process's first exclusion, and the median of the rest."""
    client, costs_s = _client({}), []
    for number in range(2, 2 + count):
        day = f"/periods/{period}/days/{number}"
        client.get(f"{day}/exclude/")
        costs_s.append(_cost(lambda: client.post(f"{day}/exclude/", {"reason": "Ill"}), 302).cpu_s)  # noqa: B023
        client.post(f"{day}/include/")
    return costs_s[0], statistics.median(costs_s[1:])


def _user():
    return User.objects.get(username="staff-0")


def _client(headers):
    import_module("clinic.wsgi")
    client = Client(headers={"Host": settings.ALLOWED_HOSTS[0], **headers})
    client.force_login(_user())
    return client


def _cost(send, status):
    began_s, digest, size_bytes = time.process_time(), hashlib.sha256(), 0
    response = send()
    assert response.status_code == status, response.status_code
    for part in response:
        digest.update(part)
        size_bytes += len(part)
    return Cost(time.process_time() - began_s, size_bytes, digest.hexdigest())
