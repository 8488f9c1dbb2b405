"""Binding a form to a request, and showing a service's refusal where the user will see it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import HttpRequest

AnyForm = TypeVar("AnyForm", bound=BaseForm)


def form_from(request: HttpRequest, kind: type[AnyForm], **options: Any) -> AnyForm:
    """Bound to what was posted, and otherwise unbound, which is never valid."""
    if request.method == "POST":
        return kind(data=request.POST, files=request.FILES, **options)
    return kind(**options)


@contextmanager
def errors_on(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, texts in by_field.items():
            form.add_error(name if name in form.fields else None, ValidationError(texts))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
