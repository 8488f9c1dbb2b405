"""The schema and its interactive page, which need no token; and the answer to a wrong address."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from api.base import Routes


@cache
def openapi_schema() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@extend_schema(exclude=True)
class Public(Routes):
    authentication_classes = []
    permission_classes = [AllowAny]

    def describe(self, request: Request) -> Response:
        return Response(openapi_schema())

    def unknown(self, request: Request) -> Response:
        raise NotFound("No such route. Check the id and the final slash, or see /api/v1/docs/.")


@login_not_required
@require_safe
def docs_page(request: HttpRequest) -> HttpResponse:
    return render(request, "integration/docs.html")
