"""What every route shares: a token, a role, a rate limit, ETags and one format for errors."""

import hashlib
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.core.signals import got_request_exception
from django.http import HttpRequest, HttpResponseBase, HttpResponseNotModified, UnreadablePostError
from django.utils.http import parse_etags, quote_etag
from django.utils.log import log_response
from rest_framework import exceptions
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from api import problems
from api.authentication import TokenAuthentication, TokenRequest
from api.throttling import MinuteThrottle
from clinic import audit
from clinic.models.integration import Token
from clinic.models.users import Role
from clinic.runtime.wording import readers_language

EVERYONE = tuple(Role)
CLINICAL_READERS = (Role.PROSTHETIST, Role.INTEGRATOR)
MAX_DISCARDED_MB = 1024
KEPT_BODY_BYTES = 4096


class OneFormat(DefaultContentNegotiation):
    """Each route has one format, which its address names, so `Accept` has nothing to choose."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Routes(ViewSet):
    """Closed to every role, until a subclass names its readers and writers."""

    authentication_classes = [TokenAuthentication]
    content_negotiation_class = OneFormat
    metadata_class = None
    throttle_classes = [MinuteThrottle]

    readers: tuple[Role, ...] = ()
    # An integrator among the writers needs a token that an administrator has allowed to write.
    writers: tuple[Role, ...] = ()
    challenge = "Token"
    request: TokenRequest

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        finally:
            readers_language.set(None)

    def perform_authentication(self, request: Request) -> None:
        if isinstance(request.auth, Token):
            readers_language.set(request.auth.user.clinic.language)

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if not isinstance(request.auth, Token):
            return  # a public route
        if not hasattr(self, str(request.method).lower()):
            raise exceptions.MethodNotAllowed(str(request.method))
        roles = self.readers if self.only_reads() else self._writers_for(request.auth)
        if not request.auth.user.has_role(*roles):
            raise exceptions.PermissionDenied("Your role does not allow this.")

    def only_reads(self) -> bool:
        return self.request.method in SAFE_METHODS

    def _writers_for(self, token: Token) -> list[Role]:
        if token.scope != Token.Scope.WRITE:
            raise exceptions.PermissionDenied("This token can only read.", "read_only_token")
        return [role for role in self.writers if role != Role.INTEGRATOR or token.write_granted]

    def validated(self, kind: Any, data: Any, partial: bool = False) -> dict[str, Any]:
        serializer = kind(data=data, partial=partial)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def handle_exception(self, exc: Exception) -> Response:
        _discard_body(self.request._request)
        error = problems.as_api_error(exc)
        if isinstance(error, exceptions.UnsupportedMediaType):
            wanted = self.get_parsers()[0].media_type
            error = exceptions.UnsupportedMediaType("", f"{error.detail} Send {wanted}.")
        is_expected = isinstance(error, exceptions.APIException)
        known = error if isinstance(error, exceptions.APIException) else exceptions.APIException()
        response = self.error_response(problems.describe(known))
        if response.status_code == HTTPStatus.UNAUTHORIZED:
            response["WWW-Authenticate"] = self.challenge
        if wait_s := getattr(error, "wait", None):
            response["Retry-After"] = str(wait_s)
        request = self.request._request
        if not is_expected:
            got_request_exception.send(sender=None, request=request)
        if response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR:
            log_response(
                "Server error: %s", request.path, response=response, request=request, exception=exc
            )
        return response

    def error_response(self, problem: problems.Problem) -> Response:
        return Response(problem.model_dump(), problem.status, content_type=problems.MEDIA_TYPE)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        if response.status_code not in (HTTPStatus.OK, HTTPStatus.CREATED):
            return response
        if isinstance(response, Response):
            response["ETag"] = etag_of(response.render().content)
        if request.method in SAFE_METHODS and self.has_etag("If-None-Match", response.get("ETag")):
            _close_file(response)
            kept = {n: v for n, v in response.headers.items() if not n.startswith("Content-")}
            return HttpResponseNotModified(headers=kept)
        return response

    def has_etag(self, header: str, etag: str | None) -> bool:
        # A proxy that compresses a response marks its ETag as weak.
        given = {t.removeprefix("W/") for t in parse_etags(self.request.headers.get(header, ""))}
        return etag is not None and bool(given & {etag.removeprefix("W/"), "*"})


def _discard_body(request: HttpRequest) -> None:
    """A client that is still sending a refused upload would see a broken pipe, not the reason."""
    if getattr(request, "auth", None) is None:
        return  # not for strangers
    with suppress(UnreadablePostError):
        audit.note_unread_body(request.read(KEPT_BODY_BYTES))
        for _ in range(MAX_DISCARDED_MB):
            if not request.read(1 << 20):
                return


def _close_file(response: HttpResponseBase) -> None:
    # Not `response.close()`, which would also announce that the request has finished.
    if file := getattr(response, "file_to_stream", None):
        file.close()


def etag_of(content: bytes) -> str:
    return quote_etag(hashlib.sha256(content).hexdigest()[:32])


def any_method(action: str) -> dict[str, Any]:
    return dict.fromkeys(Routes.http_method_names, action)
