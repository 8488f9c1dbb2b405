"""The pages for a refusal, an outage, and a stored file that is damaged."""

import sys
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.views import defaults

from clinic.audit import API_PREFIXES
from clinic.common.outages import RETRY_AFTER_S, outage_behind
from clinic.consent_rule import ConsentRequiredError
from clinic.runtime.storage import DamagedFileError


def refused(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, ConsentRequiredError):
        context = {"refusal": exception}
        return render(request, "consent/required.html", context, status=HTTPStatus.FORBIDDEN)
    return defaults.permission_denied(request, exception)


def failed(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, from a view or from any middleware."""
    error = sys.exception()
    outage = outage_behind(error) if error else None
    if outage is None:
        return defaults.server_error(request)
    options: dict[str, Any] = {"status": outage.status, "headers": {"Retry-After": RETRY_AFTER_S}}
    if not request.path_info.startswith(API_PREFIXES):
        # Without the request, whose user would need the database.
        return HttpResponse(render_to_string("outage.html", {"outage": outage}), **options)
    problem = {"type": "about:blank", "title": outage.status.phrase, "status": outage.status}
    problem |= {"code": outage.code, "detail": outage.explanation}
    return JsonResponse(
        {**problem, "errors": []}, content_type="application/problem+json", **options
    )


class DamagedFileMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, DamagedFileError):
            return None
        return render(request, "damaged.html", {"fault": error}, status=HTTPStatus.CONFLICT)
