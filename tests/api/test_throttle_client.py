import gc
import weakref

from redis import Redis
from redis.client import Pipeline

from api import throttling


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
