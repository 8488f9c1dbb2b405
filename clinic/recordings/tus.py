"""The tus 1.0 protocol for resumable uploads, with its creation, checksum and termination
extensions, and compressed parts. Pages and the API each mount it behind their own sign-in."""

import base64
import re
from collections.abc import Callable, Iterator
from functools import partial, wraps
from http import HTTPStatus
from typing import Concatenate, ParamSpec

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from analytics.readers import MAX_FILE_BYTES, ReadOptions, is_clutter
from clinic.access import UserRequest
from clinic.consent_rule import ConsentRequiredError
from clinic.models.files import SensorFile
from clinic.models.periods import Period
from clinic.recordings import compressed_parts, uploads
from clinic.recordings.files import TooLargeError, remove_file
from clinic.runtime.disk import is_disk_full
from clinic.runtime.storage import COPY_BYTES

VERSION = "1.0.0"
ADDRESSES = re.compile(r"/uploads/([^/]+/)?$")  # of the pages and of the API
ALGORITHMS = ("sha256", "sha1")
CHECKSUM_MISMATCH = 460
CAPABILITIES = {
    "Tus-Version": VERSION,
    "Tus-Extension": "creation,checksum,termination",
    "Tus-Checksum-Algorithm": ",".join(ALGORITHMS),
    "Tus-Max-Size": str(MAX_FILE_BYTES),
}

Arguments = ParamSpec("Arguments")
Handler = Callable[Concatenate[UserRequest, Arguments], HttpResponse]


class RefusalError(Exception):
    def __init__(self, status: int, message: str) -> None:
        self.status, self.message = status, message


def protocol_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Takes the method from X-HTTP-Method-Override, and names the version in every answer.

    It is listed before the checks of CSRF, sign-in and role, so that they judge the method that
    will be carried out, and their refusals name the version too.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if not ADDRESSES.search(request.path_info):
            return get_response(request)
        if method := request.headers.get("X-HTTP-Method-Override"):
            request.method = request.META["REQUEST_METHOD"] = method.upper()
        response = get_response(request)
        response["Tus-Resumable"] = VERSION
        return response

    return middleware


def explains_missing_consent(view: Handler[Arguments]) -> Handler[Arguments]:
    """For the upload page, which can show a refusal in plain text but not an error page."""

    @wraps(view)
    def handle(
        request: UserRequest, /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> HttpResponse:
        try:
            return view(request, *args, **kwargs)
        except ConsentRequiredError as error:
            return _answer(HTTPStatus.FORBIDDEN, {}, str(error))

    return handle


def _speaks_tus(handler: Handler[Arguments]) -> Handler[Arguments]:
    @wraps(handler)
    def handle(
        request: UserRequest, /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> HttpResponse:
        if request.method == "OPTIONS":
            return _answer(HTTPStatus.NO_CONTENT, CAPABILITIES)
        if request.headers.get("Tus-Resumable") != VERSION:
            message = f"Send the header Tus-Resumable: {VERSION}."
            return _answer(HTTPStatus.PRECONDITION_FAILED, CAPABILITIES, message)
        try:
            return handler(request, *args, **kwargs)
        except RefusalError as refusal:
            return _answer(refusal.status, {}, refusal.message)
        except ObjectDoesNotExist:
            return _answer(HTTPStatus.GONE, {}, _("This file was removed."))

    return handle


@_speaks_tus
def create_upload(
    request: UserRequest,
    period: Period,
    location: Callable[[SensorFile], str],
    hold_if_doubtful: bool = True,
) -> HttpResponse:
    """Metadata may give `filename`, `sha256` (hexadecimal), `start`, `rate_hz`, a `fingerprint`
    to resume by, and `in_folder` for a file that came with a whole folder."""
    size_bytes, metadata = _count(request, "Upload-Length"), _metadata(request)
    if "in_folder" in metadata and is_clutter(metadata.get("filename", "")):
        return _answer(HTTPStatus.NO_CONTENT, {})
    try:
        file = uploads.begin_upload(
            request.user,
            period,
            metadata.get("filename", ""),
            size_bytes,
            fingerprint=_matching(metadata, "fingerprint", r"[\w.-]{1,64}"),
            sha256=_matching(metadata, "sha256", r"[0-9a-fA-F]{64}").lower(),
            read_options=_read_options(metadata),
            metadata=request.headers.get("Upload-Metadata", ""),
            hold_if_doubtful=hold_if_doubtful,
        )
    except TooLargeError as error:
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, " ".join(error.messages)) from None
    except ValidationError as error:
        raise RefusalError(HTTPStatus.BAD_REQUEST, " ".join(error.messages)) from None
    return _answer(HTTPStatus.CREATED, {"Location": location(file)} | _position(file))


@_speaks_tus
def continue_upload(request: UserRequest, file: SensorFile) -> HttpResponse:
    """HEAD says how much has arrived, PATCH adds to it, and DELETE removes it."""
    if request.method == "PATCH":
        return _answer(HTTPStatus.NO_CONTENT, _position(_append(request, file)))
    if request.method == "DELETE":
        remove_file(request.user, file)
        return _answer(HTTPStatus.NO_CONTENT, {})
    metadata = {"Upload-Metadata": file.upload_metadata} if file.upload_metadata else {}
    return _answer(HTTPStatus.OK, _position(file) | metadata)


def _append(request: UserRequest, file: SensorFile) -> SensorFile:
    if request.headers.get("Content-Type") != "application/offset+octet-stream":
        message = "Send the header Content-Type: application/offset+octet-stream."
        raise RefusalError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, message)
    offset, checksum = _count(request, "Upload-Offset"), _checksum(request)
    try:
        return uploads.append_part(file, offset, _body(request), checksum)
    except uploads.WrongOffsetError:
        raise RefusalError(HTTPStatus.CONFLICT, "Ask for Upload-Offset with HEAD.") from None
    except uploads.TooLongError:
        message = "The bytes run past Upload-Length."
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message) from None
    except uploads.ChecksumError:
        raise RefusalError(CHECKSUM_MISMATCH, "The bytes do not match Upload-Checksum.") from None
    except compressed_parts.DamagedPartError:
        raise RefusalError(CHECKSUM_MISMATCH, "The bytes do not match Upload-Encoding.") from None
    except compressed_parts.PartTooLargeError:
        message = f"A compressed part can hold {compressed_parts.MAX_PART_BYTES} bytes at most."
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message) from None
    except OSError as error:
        if not is_disk_full(error):
            raise
        message = _("The server's disk is full. What has arrived is kept: try again later.")
        raise RefusalError(HTTPStatus.INSUFFICIENT_STORAGE, message) from None


def _body(request: UserRequest) -> Iterator[bytes]:
    chunks = iter(partial(request.read, COPY_BYTES), b"")
    if (encoding := request.headers.get("Upload-Encoding")) is None:
        return chunks
    if encoding not in compressed_parts.ENCODINGS:
        message = f"Upload-Encoding can be {' or '.join(compressed_parts.ENCODINGS)}."
        raise RefusalError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, message)
    return compressed_parts.expand(chunks, encoding)


def _answer(status: int, headers: dict[str, str], message: str = "") -> HttpResponse:
    headers = {"Cache-Control": "no-store"} | headers
    return HttpResponse(message, "text/plain; charset=utf-8", status, headers=headers)


def _position(file: SensorFile) -> dict[str, str]:
    return {"Upload-Offset": str(file.received_bytes), "Upload-Length": str(file.size_bytes)}


def _malformed(what: str) -> RefusalError:
    return RefusalError(HTTPStatus.BAD_REQUEST, f"{what} is missing or malformed.")


def _count(request: UserRequest, header: str) -> int:
    text = request.headers.get(header, "")
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise _malformed(header)
    return int(text)


def _metadata(request: UserRequest) -> dict[str, str]:
    """A value may be any bytes, and HEAD gives the whole header back."""
    header = request.headers.get("Upload-Metadata", "")
    if not re.fullmatch(r"[\t -~\x80-\xff]*", header):
        raise _malformed("Upload-Metadata")
    pairs = [pair.strip().partition(" ") for pair in header.split(",")]
    try:
        return {
            key: base64.b64decode(value, validate=True).decode(errors="replace")
            for key, _space, value in pairs
        }
    except ValueError:
        raise _malformed("Upload-Metadata") from None


def _matching(metadata: dict[str, str], key: str, pattern: str) -> str:
    value = metadata.get(key, "")
    if value and not re.fullmatch(pattern, value):
        raise _malformed(f"The {key} in Upload-Metadata")
    return value


def _read_options(metadata: dict[str, str]) -> ReadOptions:
    try:
        return ReadOptions.model_validate({key: metadata.get(key) for key in ("start", "rate_hz")})
    except ValueError:
        raise _malformed("The start or rate_hz in Upload-Metadata") from None


def _checksum(request: UserRequest) -> uploads.Checksum | None:
    if "Upload-Checksum" not in request.headers:
        return None
    algorithm, _space, encoded = request.headers["Upload-Checksum"].partition(" ")
    if algorithm not in ALGORITHMS:
        raise RefusalError(HTTPStatus.BAD_REQUEST, f"Use one of {', '.join(ALGORITHMS)}.")
    try:
        return uploads.Checksum(algorithm, base64.b64decode(encoded, validate=True))
    except ValueError:
        raise _malformed("Upload-Checksum") from None
