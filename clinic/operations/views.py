"""The state of the service, for load balancers, Prometheus and administrators."""

from datetime import timedelta
from http import HTTPStatus

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_safe
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4

from analytics import __version__
from clinic.access import UserRequest, role_required
from clinic.accounts.mail_server import last_sending
from clinic.models.jobs import Job
from clinic.models.users import Role
from clinic.operations import health
from clinic.operations.checks import run_checks
from clinic.operations.file_integrity import count_damaged
from clinic.operations.metrics import ServiceCollector

RECENT = timedelta(days=7)


@login_not_required
@require_safe
def live(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"live": True})


@login_not_required
@require_safe
def ready(request: HttpRequest) -> HttpResponse:
    """Without the broker, pages and uploads still work, so that alone does not make it unready."""
    parts = {name: it.works for name, it in run_checks("database", "broker", "storage").items()}
    is_ready = parts["database"] and parts["storage"]
    return JsonResponse(parts, status=HTTPStatus.OK if is_ready else HTTPStatus.SERVICE_UNAVAILABLE)


@login_not_required
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    given = request.headers.get("Authorization", "")
    if not (
        settings.METRICS_TOKEN and constant_time_compare(given, f"Bearer {settings.METRICS_TOKEN}")
    ):
        raise Http404
    registry = CollectorRegistry()
    registry.register(ServiceCollector())
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_PLAIN_0_0_4)


@role_required(Role.ADMINISTRATOR)
def status(request: UserRequest) -> HttpResponse:
    clinic = request.user.clinic
    own = Q(period__patient__clinic=clinic) | Q(walk__patient__clinic=clinic)
    own |= Q(sensor_check__patient__clinic=clinic)
    jobs = Job.objects.filter(own).aggregate(
        queued=Count("id", filter=Q(status=Job.Status.QUEUED)),
        running=Count("id", filter=Q(status=Job.Status.RUNNING)),
        errored=Count(
            "id", filter=Q(status=Job.Status.ERRORED, finished_at__gt=timezone.now() - RECENT)
        ),
    )
    context = {
        "parts": run_checks(),
        "last_sending": last_sending(),
        "alive": {queue: health.is_alive(queue) for queue in health.QUEUES},
        "heard": {queue: health.last_heard(queue) for queue in health.QUEUES},
        "jobs": jobs,
        "damaged": count_damaged(clinic),
        "version": __version__,
    }
    return render(request, "status/page.html", context)
