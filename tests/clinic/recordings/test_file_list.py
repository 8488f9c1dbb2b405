import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analytics.readers import RecordingInfo
from clinic.analysis.job_queue import READING_SHARE, progress_of
from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.recordings.file_list import FILES_A_PAGE
from tests.analytics.summary.lives import LONG_WALK, living


@pytest.fixture
def add_files(period):
    (recording,) = living(LONG_WALK, days=1).analysis().findings.recordings
    stored = RecordingInfo.model_validate(recording.model_dump()).model_dump(mode="json")

    def add(count, recordings=1, **fields):
        fields = {"name": "a.csv", "status": "read", "size_bytes": 100} | fields
        return SensorFile.objects.bulk_create(
            SensorFile(period=period, recordings=[stored] * recordings, **fields)
            for _ in range(count)
        )

    return add


@pytest.fixture
def poll(period, prosthetist, client_for):
    client, address = client_for(prosthetist), reverse("period-progress", args=[period.id])
    period.change(status="running")
    return lambda **query: client.get(address, query, headers={"HX-Request": "true"})


def test_the_progress_of_a_thousand_files_costs_no_more_than_that_of_ten(add_files, poll):
    def cost():
        with CaptureQueriesContext(connection) as queries:
            return len(poll().content), len(queries)

    add_files(10)
    poll()  # only the first is audited
    few_bytes, few_queries = cost()
    add_files(990)
    many_bytes, many_queries = cost()

    assert many_queries <= few_queries
    assert many_bytes < 1.5 * few_bytes


def test_a_zip_of_many_recordings_is_described_once_the_analysis_ends(add_files, poll, period):
    add_files(1, recordings=FILES_A_PAGE + 1)
    assert poll().text.count('class="understood"') == 0
    period.change(status="ready")
    assert poll().text.count('class="understood"') == FILES_A_PAGE + 1


def test_every_file_is_on_a_page_and_those_that_need_a_look_come_first(add_files, poll):
    files = add_files(FILES_A_PAGE - 1)
    files += add_files(1, doubts=["It is also another's."], confirmed_at=files[0].created_at)
    files += add_files(1, status="failed") + add_files(1, doubts=["It is also another's."])

    first, second = poll(), poll(page=2)

    assert set(first.context["page"][:2]) == set(files[-2:])
    assert {*first.context["page"], *second.context["page"]} == set(files)
    assert '/progress/?page=2"' in second.text  # so that the next poll stays on it


def test_progress_weighs_each_file_by_its_size(add_files, period):
    add_files(1)
    add_files(1, status="uploading")
    (large,) = add_files(1, status="waiting", size_bytes=300)
    Job.objects.create(kind="read", period=period, file=large, progress=0.5)
    assert progress_of(period) == pytest.approx(READING_SHARE * 250 / 400)

    period.jobs.update(status="done")
    Job.objects.create(kind="combine", period=period, progress=0.5)
    assert progress_of(period) == pytest.approx((1 + READING_SHARE) / 2)
