"""What a period's Files tab shows. It is fetched every second while the period is analysed."""

from itertools import islice
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Case, Count, Q, When

from analytics.period import hours_covered, with_overlaps
from analytics.readers import RecordingInfo
from clinic.analysis.job_queue import progress_of
from clinic.consent_rule import has_consent
from clinic.models.consent import Purpose
from clinic.models.files import SensorFile
from clinic.models.jobs import Job
from clinic.models.periods import Period
from clinic.recordings.wrong_patient import copies_elsewhere

Status = SensorFile.Status

FILES_A_PAGE = 20
NEEDS_A_LOOK = ~Q(status__in=(Status.READ, Status.WAITING)) | (~Q(doubts=[]) & Q(confirmed_at=None))


def files_context(period: Period, page_number: str | None) -> dict[str, Any]:
    """A page of the files. With many, what was read from them waits until the analysis ends."""
    counts = period.files.aggregate(
        all=Count("status"),
        asking=Count("status", filter=Q(status__in=SensorFile.ASKING)),
        failed=Count("status", filter=Q(status=Status.FAILED)),
    )
    page = _page_of_files(period, counts["all"], page_number)
    has_many = page.has_other_pages() or sum(len(file.recordings) for file in page) > FILES_A_PAGE
    is_brief = period.is_busy and has_many
    read = {} if is_brief else {it: it.infos for it in period.files.filter(status=Status.READ)}
    infos, patient = [info for each in read.values() for info in each], period.patient
    overlapped = iter(with_overlaps(infos, patient.zone))
    placed = {file: list(islice(overlapped, len(each))) for file, each in read.items()}

    def recordings_of(file: SensorFile) -> list[RecordingInfo]:
        return [] if is_brief else placed.get(file) or file.infos

    return {
        "period": period,
        "tab": "files",
        "may_analyse": has_consent(patient, Purpose.ANALYSIS),
        "page": page,
        "files": [(file, recordings_of(file), _other_holders(file, period)) for file in page],
        "coverage": hours_covered(infos, patient.zone, patient.day_start_hour).items(),
        "percent": round(100 * progress_of(period)),
        "last_job": period.jobs.exclude(status__in=Job.UNFINISHED).last,  # only if it is shown
        "is_asking": counts["asking"] > 0,
        "can_retry": counts["failed"] > 0,
    }


def _page_of_files(period: Period, count: int, number: str | None) -> "Page[SensorFile]":
    """In order of upload; but with several pages, those that need a look come first."""
    files = period.files.all()
    if count > FILES_A_PAGE:
        files = files.order_by(Case(When(NEEDS_A_LOOK, then=0), default=1), "created_at", "id")
    return Paginator(files, FILES_A_PAGE).get_page(number)


def _other_holders(file: SensorFile, period: Period) -> list[Period]:
    """One period of each other patient who has the same file."""
    twins = copies_elsewhere(file, period) if file.is_doubtful else []
    return list({twin.period.patient_id: twin.period for twin in twins}.values())
