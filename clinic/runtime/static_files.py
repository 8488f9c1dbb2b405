"""Static files, fingerprinted and compressed on first use, so that no install has a build step.

`{% static "js/upload.js" %}` gives `/static/FINGERPRINT/js/upload.js`, which a browser keeps for a
year. The fingerprint is of the file's whole folder, so that it also covers a relative `import`.
Pages are never compressed: their length would then reveal their secrets (BREACH).
"""

import gzip
import hashlib
import re
from collections.abc import Callable
from datetime import timedelta
from functools import cache
from mimetypes import MimeTypes
from pathlib import Path, PurePosixPath

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.utils.encoding import filepath_to_uri
from django.views.decorators.http import require_safe

PREFIX = "/static/"
FINGERPRINT_DIGITS = 12
ADDRESS = re.compile(
    rf"{PREFIX}(?:(?P<fingerprint>[0-9a-f]{{{FINGERPRINT_DIGITS}}})/)?(?P<name>.+)"
)
KEPT_S = int(timedelta(days=365).total_seconds())
KEPT_WITHOUT_FINGERPRINT_S = 60
ACCEPTS_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))")
MEDIA_TYPES = MimeTypes()  # Python's own table, since a machine's may be wrong

Handler = Callable[[HttpRequest], HttpResponse]


class FingerprintedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        if name not in _paths():
            raise ValueError(f"There is no static file named {name}.")
        return f"{PREFIX}{_fingerprint(_paths()[name].parent)}/{filepath_to_uri(name)}"


def static_files_middleware(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        address = ADDRESS.fullmatch(request.path_info)
        if address and (path := _paths().get(address["name"])):
            return _serve(request, path, address["fingerprint"])
        return get_response(request)

    return middleware


@require_safe
def _serve(request: HttpRequest, path: Path, fingerprint: str | None) -> HttpResponse:
    """Another release's fingerprint, as during an upgrade, gets this one's file for a minute."""
    media_type = MEDIA_TYPES.guess_type(path.name)[0] or "application/octet-stream"
    response = HttpResponse(
        content_type=f"{media_type}; charset=utf-8", headers={"Vary": "Accept-Encoding"}
    )
    if ACCEPTS_GZIP.search(request.headers.get("Accept-Encoding", "")):
        response.content, response["Content-Encoding"] = _compressed(path), "gzip"
    else:
        response.content = path.read_bytes()
    response["Content-Length"] = len(response.content)
    if fingerprint == _fingerprint(path.parent):
        patch_cache_control(response, public=True, max_age=KEPT_S, immutable=True)
    else:
        patch_cache_control(response, public=True, max_age=KEPT_WITHOUT_FINGERPRINT_S)
    return response


@cache
def _paths() -> dict[str, Path]:
    """Every static file by its name. No other path is ever opened."""
    paths: dict[str, Path] = {}
    for finder in finders.get_finders():
        for name, storage in finder.list(None):
            prefixed = PurePosixPath(getattr(storage, "prefix", None) or "", name)
            paths.setdefault(str(prefixed), Path(storage.path(name)))
    return paths


@cache
def _fingerprint(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(path for path in _paths().values() if path.parent == folder):
        with path.open("rb") as file:
            digest.update(path.name.encode() + hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()[:FINGERPRINT_DIGITS]


@cache
def _compressed(path: Path) -> bytes:
    return gzip.compress(path.read_bytes(), mtime=0)
