import base64
import hashlib
import zlib
from pathlib import Path

import pytest
from django.test import Client

from analytics.readers.limits import MAX_FILE_BYTES
from clinic.consent.records import record_consent
from clinic.models.audit import AuditEvent
from clinic.models.results import Result
from clinic.recordings import uploads
from clinic.runtime.storage import files_under
from tests.recordings import STEPS, walk_csv

TUS = {"Tus-Resumable": "1.0.0"}


def encoded(content):
    return base64.b64encode(content).decode()


def create(client, period, length, **metadata):
    pairs = ",".join(f"{key} {encoded(value.encode())}" for key, value in metadata.items())
    headers = TUS | {"Upload-Length": str(length), "Upload-Metadata": pairs}
    return client.post(f"/periods/{period.id}/uploads/", headers=headers)


def patch(client, location, offset, content, checked=None, encoding=None):
    checksum = f"sha256 {encoded(hashlib.sha256(checked or content).digest())}"
    headers = TUS | {"Upload-Offset": str(offset), "Upload-Checksum": checksum}
    headers |= {"Upload-Encoding": encoding} if encoding else {}
    return client.patch(location, content, "application/offset+octet-stream", headers=headers)


@pytest.fixture
def owner(client_for, prosthetist):
    return client_for(prosthetist)


@pytest.mark.parametrize("storage", ["clinic", "s3"], ids=["on disk", "in S3"])
def test_a_colleague_resumes_an_upload_and_it_is_analysed(
    owner,
    colleague,
    client_for,
    period,
    run_jobs,
    django_capture_on_commit_callbacks,
    request,
    storage,
):
    request.getfixturevalue(storage)
    content, other = walk_csv(), client_for(colleague)
    metadata = {"filename": "walk.csv", "fingerprint": "f1"}
    location = create(owner, period, len(content), **metadata)["Location"]
    patch(owner, location, 0, zlib.compress(content[:1000]), content[:1000], "deflate")

    assert create(other, period, len(content), **metadata)["Location"] == location
    assert other.head(location, headers=TUS)["Upload-Offset"] == "1000"
    assert patch(other, location, 1000, content[1000:]).status_code == 204
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()

    file = period.files.get()
    assert (file.content.read(), file.sha256) == (content, hashlib.sha256(content).hexdigest())
    assert list(files_under(f"{file.folder}/parts")) == []
    assert Result.objects.get().summary.steps == STEPS


@pytest.mark.parametrize(
    ("offset", "content", "checked", "status"),
    [(3, b"abc", None, 409), (0, b"abc", b"abd", 460), (0, b"far too long", None, 413)],
)
def test_a_bad_part_is_refused_and_not_kept(owner, period, offset, content, checked, status):
    location = create(owner, period, 6)["Location"]

    assert patch(owner, location, offset, content, checked).status_code == status
    assert owner.head(location, headers=TUS)["Upload-Offset"] == "0"
    assert list(files_under(period.folder)) == []


@pytest.mark.parametrize(
    ("sent", "encoding", "status"),
    [
        (zlib.compress(b"abc")[:-1], "deflate", 460),
        (zlib.compress(b"abd"), "deflate", 460),
        (zlib.compress(b"far too long"), "deflate", 413),
        (zlib.compress(bytes(9 << 20), 1), "deflate", 413),
        (b"abc", "br", 415),
    ],
    ids=["cut", "changed", "past the file's end", "past the limit", "unknown"],
)
def test_a_bad_compressed_part_is_refused_and_not_kept(owner, period, sent, encoding, status):
    location = create(owner, period, 6)["Location"]

    assert patch(owner, location, 0, sent, b"abc", encoding).status_code == status
    assert list(files_under(period.folder)) == []


def test_a_file_that_does_not_match_its_hash_is_not_analysed(owner, period, run_jobs):
    content = walk_csv()
    patch(owner, create(owner, period, len(content), sha256="0" * 64)["Location"], 0, content)
    run_jobs()

    assert "does not match its hash" in period.files.get().problem
    assert not Result.objects.exists()


@pytest.mark.parametrize(
    ("length", "metadata", "status", "words"),
    [
        (MAX_FILE_BYTES + 1, {}, 413, "at most"),
        (0, {}, 400, "empty"),
        ("-1", {}, 400, "Upload-Length"),
        (9, {"start": "soon"}, 400, "start"),
        (9, {"filename": "leg/.DS_Store", "in_folder": "yes"}, 204, ""),
    ],
)
def test_what_cannot_be_taken_is_answered_at_once(owner, period, length, metadata, status, words):
    response = create(owner, period, length, **metadata)
    assert (response.status_code, words in response.text) == (status, True)
    assert not period.files.exists()


def test_a_name_is_only_a_label(owner, period):
    patch(owner, create(owner, period, 9, filename="../../x\0\n.csv")["Location"], 0, b"abc")

    file = period.files.get()
    assert file.name == "../../x.csv"
    assert file.parts[0].startswith(f"{file.folder}/parts/")


def test_an_outsider_can_neither_start_nor_continue(owner, outsider, client_for, period):
    location, stranger = create(owner, period, 6)["Location"], client_for(outsider)
    assert create(stranger, period, 6).status_code == 404
    assert patch(stranger, location, 0, b"abc").status_code == 404


def test_without_consent_an_upload_neither_starts_nor_continues(owner, prosthetist, period):
    location = create(owner, period, 6)["Location"]
    record_consent(prosthetist, period.patient, ["research"])

    for refusal in (create(owner, period, 6), patch(owner, location, 0, b"abc")):
        assert refusal.status_code == 403
        assert refusal.text == "This patient has no consent to analysis in force."


def test_an_upload_can_be_abandoned(owner, period):
    assert owner.delete(create(owner, period, 6)["Location"], headers=TUS).status_code == 204
    assert not period.files.exists()


def test_a_full_disk_refuses_a_part_and_keeps_the_earlier_ones(owner, period, monkeypatch):
    location = create(owner, period, 6)["Location"]
    patch(owner, location, 0, b"abc")

    with monkeypatch.context() as full:
        full.setattr(uploads, "TemporaryFile", lambda: Path("/dev/full").open("wb", 0))  # noqa: SIM115
        response = patch(owner, location, 3, b"def")

    assert (response.status_code, "disk is full" in response.text) == (507, True)
    assert patch(owner, location, 3, b"def")["Upload-Offset"] == "6"


def test_head_gives_the_metadata_back_and_is_audited(owner, period):
    metadata = f"filename {encoded(b'a.csv')},flag,raw {encoded(bytes([255]))}"
    headers = TUS | {"Upload-Length": "6", "Upload-Metadata": metadata}
    location = owner.post(f"/periods/{period.id}/uploads/", headers=headers)["Location"]
    events = AuditEvent.objects.filter(patient=period.patient)
    before = events.count()

    assert owner.head(location, headers=TUS)["Upload-Metadata"] == metadata
    assert events.count() == before + 1
    assert "Upload-Metadata" not in owner.head(create(owner, period, 6)["Location"], headers=TUS)


def test_an_overridden_method_is_carried_out_and_checked_for_csrf(owner, prosthetist, period):
    location = create(owner, period, 6)["Location"]
    headers = TUS | {"X-HTTP-Method-Override": "DELETE"}
    strict = Client(enforce_csrf_checks=True)
    strict.cookies = owner.cookies

    refused = strict.get(location, headers=headers)
    assert (refused.status_code, refused["Tus-Resumable"]) == (403, "1.0.0")
    assert owner.post(location, headers=headers).status_code == 204
    assert not period.files.exists()
