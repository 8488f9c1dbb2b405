"""Nothing that a killed join leaves, on disk or in S3, outlives a retry, retention or erasure."""

import sys
import tempfile
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.utils import timezone

from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.operations.job_runner import recover_jobs
from clinic.privacy.erasure import erase_patient
from clinic.recordings import upload_parts
from clinic.runtime.storage import files_under, local_path
from tests.clinic.privacy.test_retention import age
from tests.clinic.security.full_record import make_full_record
from tests.consents import withdraw
from tests.recordings import walk_csv
from tests.uploads import upload_in_parts


class Killed(BaseException):
    """Like a signal, it passes every handler that would tidy up."""


def die(*_arguments, **_options):
    raise Killed


@pytest.fixture(params=["clinic", "s3"], ids=["on disk", "in S3"])
def storage(request):
    request.getfixturevalue(request.param)


@pytest.fixture
def killed_join(storage, prosthetist, period, run_jobs, monkeypatch):
    """A file whose worker died with a whole copy stored, and in S3 with a piece of another."""
    file = upload_in_parts(prosthetist, period)
    with monkeypatch.context() as patch:
        patch.setattr(upload_parts, "holding_claim", die)
        with pytest.raises(Killed):
            run_jobs()
    (copy,) = set(files_under("")) - set(file.parts)
    begin_writing(copy)
    return file


def begin_writing(name):
    if not isinstance(default_storage, FileSystemStorage):
        default_storage.bucket.Object(name).initiate_multipart_upload().Part(1).upload(Body=b"raw")


def everything_stored():
    if isinstance(default_storage, FileSystemStorage):
        return set(files_under(""))
    unfinished = default_storage.bucket.multipart_uploads.all()
    return {*files_under(""), *(f"{write.object_key} (unfinished)" for write in unfinished)}


@pytest.fixture
def take_back(django_capture_on_commit_callbacks):
    def after_silence():
        Job.objects.update(heartbeat_at=timezone.now() - timedelta(hours=1))
        with django_capture_on_commit_callbacks(execute=True):
            recover_jobs()

    return after_silence


def test_a_join_that_is_taken_back_leaves_only_the_parts(killed_join, period, take_back, run_jobs):
    take_back()
    assert everything_stored() == set(killed_join.parts)
    run_jobs()
    assert Period.objects.get().status == "ready"


def test_a_worker_killed_after_its_join_leaves_only_the_whole(
    prosthetist, period, run_jobs, take_back, monkeypatch
):
    upload_in_parts(prosthetist, period)
    monkeypatch.setattr("clinic.recordings.read_job._read", die)
    with pytest.raises(Killed):
        run_jobs()
    take_back()
    content = SensorFile.objects.get().content
    assert (everything_stored(), content.read()) == ({content.name}, walk_csv())


def test_erasure_takes_a_killed_join_and_nothing_of_anothers(
    killed_join, patient, administrator, django_capture_on_commit_callbacks
):
    begin_writing("patients/another/raw")
    with django_capture_on_commit_callbacks(execute=True):
        erase_patient(administrator, patient)
    on_disk = isinstance(default_storage, FileSystemStorage)
    assert everything_stored() == (set() if on_disk else {"patients/another/raw (unfinished)"})


@pytest.mark.parametrize("kind", ["raw", "report"])
def test_retention_takes_a_killed_join_that_was_never_taken_back(killed_join, patient, apply, kind):
    withdraw(patient)  # which cancels the job
    age(100, Period, SensorFile)
    apply(**{kind: 30})
    assert everything_stored() == set()


def test_files_that_no_row_names_go_once_old_and_no_others(
    storage,
    prosthetist,
    administrator,
    outsider,
    apply,
    monkeypatch,
    django_capture_on_commit_callbacks,
):
    with django_capture_on_commit_callbacks(execute=True):  # a sensor check's file goes on commit
        record = make_full_record(prosthetist, administrator)
    upload_in_parts(prosthetist, record.period)
    stranger = outsider.clinic.patients.create(reference="S-001")
    default_storage.save(f"{stranger.folder}/stray", ContentFile(b"raw"))
    kept = everything_stored()
    stray = default_storage.save(f"{record.period.folder}/files/unsaved/raw", ContentFile(b"raw"))
    apply(raw=1)
    assert everything_stored() == kept | {stray}

    begin_writing(stray)
    later = timezone.now() + timedelta(days=2)
    monkeypatch.setattr(timezone, "now", lambda: later)
    apply(raw=1)  # the open request for an export keeps all that rows name
    assert everything_stored() == kept


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can reopen a file with no name")
def test_a_copy_from_s3_has_no_name_that_a_killed_worker_could_leave(s3, tmp_path, monkeypatch):
    name = default_storage.save("raw", ContentFile(b"samples"))
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))

    with local_path(name) as path, path.open("rb") as one, path.open("rb") as other:
        assert (one.read(), other.read(), path.stat().st_size) == (b"samples", b"samples", 7)
        assert list(folder.iterdir()) == []
