"""Every error as an RFC 9457 problem, whichever layer raised it."""

from collections.abc import Iterator
from http import HTTPStatus
from http.client import responses
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from rest_framework import exceptions, serializers
from rest_framework.fields import get_error_detail
from rest_framework.settings import api_settings

from analytics.core import Document
from clinic.access import NoResultError
from clinic.common.outages import RETRY_AFTER_S, Outage, outage_behind
from clinic.consent_rule import ConsentRequiredError
from clinic.runtime.storage import DamagedFileError

MEDIA_TYPE = "application/problem+json"


class FieldProblem(Document):
    """What is wrong with one value."""

    field: str | None
    """The field, parameter or header; dots separate the parts of a nested one."""
    detail: str
    """What is wrong with it."""


class Problem(Document):
    """An error, in the format of RFC 9457."""

    type: str = "about:blank"
    """Always `about:blank`: `status` and `code` tell problems apart."""
    title: str
    """The name of the HTTP status."""
    status: int
    """The HTTP status."""
    code: str
    """For a program, such as `invalid`, `consent_required`, `not_ready` or `throttled`."""
    detail: str
    """For a person."""
    errors: list[FieldProblem]
    """The values at fault, if any."""


class Conflict(exceptions.APIException):
    status_code = HTTPStatus.CONFLICT
    default_code = "conflict"


class NotReady(exceptions.NotFound):
    default_code = "not_ready"


class PreconditionFailed(exceptions.APIException):
    status_code = HTTPStatus.PRECONDITION_FAILED
    default_code = "changed"
    default_detail = "This has changed since the ETag in If-Match was given. Read it again."


class Unavailable(exceptions.APIException):
    wait = RETRY_AFTER_S

    def __init__(self, outage: Outage) -> None:
        super().__init__(outage.explanation, outage.code)
        self.status_code = outage.status


def as_api_error(error: Exception) -> Exception:
    """Translate what Django and `clinic` raise; anything else is a fault of ours."""
    match error:
        case django_errors.ValidationError():
            return serializers.ValidationError(get_error_detail(error))
        case ConsentRequiredError():
            return exceptions.PermissionDenied(str(error), "consent_required")
        case django_errors.PermissionDenied():
            return exceptions.PermissionDenied(str(error) or None)
        case DamagedFileError():
            return Conflict(str(error), "damaged_file")
        case NoResultError():
            return NotReady(str(error))
        # The second: a row that was there at the start of the request, and has been deleted.
        case Http404() | django_errors.ObjectDoesNotExist():
            return exceptions.NotFound()
        case django_errors.SuspiciousOperation() | MultiPartParserError() | RecursionError():
            return exceptions.ParseError("The request is malformed, or too large.")
        case UnreadablePostError():
            return exceptions.ParseError("The request's body broke off.")
        case _ if outage := outage_behind(error):
            return Unavailable(outage)
    return error


def describe(error: exceptions.APIException) -> Problem:
    errors = [] if isinstance(error.detail, str) else list(_flatten(error.detail))
    sentences = (f"{e.field}: {e.detail}" if e.field else e.detail for e in errors)
    return Problem(
        title=responses.get(error.status_code, "Refused"),
        status=error.status_code,
        code=getattr(error.detail, "code", None) or error.default_code,
        detail=" ".join(sentences) or _encodable(error.detail),
        errors=errors,
    )


def _flatten(detail: Any, path: tuple[str, ...] = ()) -> Iterator[FieldProblem]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            is_whole = name in (api_settings.NON_FIELD_ERRORS_KEY, django_errors.NON_FIELD_ERRORS)
            yield from _flatten(inner, path if is_whole else (*path, _encodable(name)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flatten(inner, path)
    else:
        yield FieldProblem(field=".".join(path) or None, detail=_encodable(detail))


def _encodable(text: object) -> str:
    """Messages quote the caller's input, and JSON can spell characters that UTF-8 cannot."""
    return str(text).encode(errors="replace").decode()
