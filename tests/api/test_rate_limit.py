import gc
import weakref
from types import SimpleNamespace

import pytest
from redis import Redis
from redis.client import Pipeline

from api import throttling
from clinic.operations.embedded import broker
from tests.system.service import running, wait_for

ADDRESS = "/api/v1/patients/"


@pytest.fixture
def clock(monkeypatch, settings):
    settings.API_REQUESTS_PER_MINUTE = 3
    clock = SimpleNamespace(now_s=6015)
    monkeypatch.setattr(throttling, "time", SimpleNamespace(time=lambda: clock.now_s))
    return clock


@pytest.fixture(params=["the machine's server", "the wheel's"])
def redis(request, settings, tmp_path_factory, monkeypatch):
    if request.param == "the wheel's":
        monkeypatch.setattr(broker.shutil, "which", lambda name: None)
    folder = tmp_path_factory.mktemp("redis")
    settings.RATE_LIMIT_REDIS_URL = f"unix://{folder}/socket"
    monkeypatch.setattr(throttling, "REDIS_TIMEOUT_S", 20)  # a busy machine is slow, not down
    with running(broker.broker_command(folder / "socket", folder), None):
        wait_for((folder / "socket").exists, poll_s=0.02)
        yield


def start_another_process():
    throttling._own_counts.clear()
    throttling._redis.cache_clear()


def test_the_limit_is_shared_by_all_processes_and_a_users_tokens(
    api, prosthetist, colleague, redis, clock
):
    for remaining in "210":
        start_another_process()
        assert api(prosthetist).get(ADDRESS)["RateLimit-Remaining"] == remaining
    refused = api(prosthetist).get(ADDRESS)
    assert (refused.status_code, refused["Retry-After"]) == (429, "45")
    assert api(prosthetist).get("/fhir/Patient").json()["issue"][0]["code"] == "throttled"
    assert api(colleague).get(ADDRESS).status_code == 200
    clock.now_s += 45
    assert api(prosthetist).get(ADDRESS).status_code == 200


def test_without_redis_the_api_stays_up_and_limited(api, prosthetist, clock, settings, tmp_path):
    settings.RATE_LIMIT_REDIS_URL = f"unix://{tmp_path}/nothing"
    client = api(prosthetist)
    assert [client.get(ADDRESS).status_code for _ in range(4)] == [200, 200, 200, 429]


def test_the_default_allows_the_contracts_600_a_minute(api, prosthetist):
    assert int(api(prosthetist).get(ADDRESS)["RateLimit-Limit"]) >= 600


def test_a_client_that_the_cache_did_not_keep_lives_until_it_has_counted(monkeypatch):
    made = weakref.WeakSet()

    def uncached(url):
        made.add(client := Redis())  # it never connects
        return client

    def count_living_clients(pipeline):
        gc.collect()
        return [len(made)]

    monkeypatch.setattr(throttling, "_redis", uncached)
    monkeypatch.setattr(Pipeline, "execute", count_living_clients)

    assert throttling._count("requests") == 1
