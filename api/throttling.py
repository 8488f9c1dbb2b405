"""A limit on each user's requests in a clock minute, counted in Redis for all web processes."""

import time
from functools import cache
from typing import Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

WINDOW_S = 60
REDIS_TIMEOUT_S = 0.25

# While Redis is down the API stays up, and each process counts for itself.
_own_counts = LocMemCache("rate-limits", {})


class MinuteThrottle(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        if not request.user.is_authenticated:
            return True
        minute, second = divmod(int(time.time()), WINDOW_S)
        self.wait_s = WINDOW_S - second
        limit = settings.API_REQUESTS_PER_MINUTE
        used = _count(f"kstride:requests:{request.user.pk}:{minute}")
        view.headers["RateLimit-Limit"] = str(limit)
        view.headers["RateLimit-Remaining"] = str(max(limit - used, 0))
        return bool(used <= limit)

    def wait(self) -> int:
        return self.wait_s


def _count(key: str) -> int:
    # Threads that start together each make a client, and the cache keeps only one. The others
    # close their connections when collected, so this one must be held while its pipeline runs.
    client = _redis(settings.RATE_LIMIT_REDIS_URL)
    try:
        pipeline = client.pipeline()
        pipeline.incr(key)
        pipeline.expire(key, 2 * WINDOW_S)
        return int(pipeline.execute()[0])
    except RedisError:
        _own_counts.add(key, 0, 2 * WINDOW_S)
        return _own_counts.incr(key)


@cache
def _redis(url: str) -> Redis:
    return Redis.from_url(
        url,
        socket_timeout=REDIS_TIMEOUT_S,
        socket_connect_timeout=REDIS_TIMEOUT_S,
        retry=Retry(NoBackoff(), 1),  # once, for a connection that a restart has closed
    )
