"""When each queue's workers were last heard from."""

from datetime import datetime, timedelta

from django.conf import settings
from django.core.cache import cache
from django.db.models import Max
from django.utils import timezone

from clinic.models.jobs import Job

QUEUES = ("analysis", "quick")
# The scheduler wakes each queue six times in this time, so a silence shows a break anywhere on
# the way from the scheduler through the broker to a worker.
SILENCE = timedelta(seconds=6 * settings.RECOVERY_INTERVAL_S)


def note_alive(queue: str) -> None:
    cache.set(f"alive:{queue}", timezone.now(), timeout=None)


def last_heard(queue: str) -> datetime | None:
    moments = [cache.get(f"alive:{queue}")]
    if queue == "analysis":  # a busy worker takes no message, but keeps its job's heartbeat
        running = Job.objects.filter(status=Job.Status.RUNNING)
        moments.append(running.aggregate(last=Max("heartbeat_at"))["last"])
    return max(filter(None, moments), default=None)


def is_alive(queue: str) -> bool:
    heard = last_heard(queue)
    return heard is not None and timezone.now() - heard < SILENCE
