"""Prometheus metrics. They are read from the database, so every web process gives the same."""

from collections.abc import Iterator

from django.conf import settings
from django.db.models import Count, Min
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from analytics import __version__
from clinic.models.jobs import Job
from clinic.operations import health
from clinic.operations.checks import run_checks
from clinic.operations.file_integrity import count_damaged
from clinic.runtime.disk import free_bytes


class ServiceCollector(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield _by_label("kstride_build_info", "The release.", "version", {__version__: 1})
        counts = dict(Job.objects.order_by().values_list("status").annotate(Count("id")))
        jobs = {status: counts.get(status, 0) for status in Job.Status.values}
        yield _by_label("kstride_jobs", "Analysis jobs in each state.", "status", jobs)
        alive = {queue: int(health.is_alive(queue)) for queue in health.QUEUES}
        yield _by_label("kstride_worker_alive", "1 if a worker was heard lately.", "queue", alive)
        working = {name: int(finding.works) for name, finding in run_checks().items()}
        yield _by_label("kstride_check_passes", "0 if that part has failed.", "check", working)
        yield GaugeMetricFamily(
            "kstride_free_bytes", "On the data folder's disk.", free_bytes(settings.DATA_DIR)
        )
        yield GaugeMetricFamily(
            "kstride_longest_wait_seconds", "The age of the oldest queued job.", _longest_wait_s()
        )
        yield GaugeMetricFamily(
            "kstride_damaged_files", "Stored files that do not match their hashes.", count_damaged()
        )


def _by_label(name: str, meaning: str, label: str, values: dict[str, int]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family


def _longest_wait_s() -> float:
    oldest = Job.objects.filter(status=Job.Status.QUEUED).aggregate(at=Min("created_at"))["at"]
    return (timezone.now() - oldest).total_seconds() if oldest else 0
