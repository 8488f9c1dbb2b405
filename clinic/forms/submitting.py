"""Binding a form to a request."""

from typing import Any, TypeVar

from django.forms import BaseForm
from django.http import HttpRequest

AnyForm = TypeVar("AnyForm", bound=BaseForm)


def form_from(request: HttpRequest, kind: type[AnyForm], **options: Any) -> AnyForm:
    """Bound to what was posted, and otherwise unbound, which is never valid."""
    if request.method == "POST":
        return kind(data=request.POST, files=request.FILES, **options)
    return kind(**options)
