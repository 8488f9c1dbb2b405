"""Reads a period's diary and what was seen in clinic, and totals falls and stumbles."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import prefetch_related_objects

from analytics.results import Findings
from clinic.models.diary import Diary, DiaryEntry, FallAnswer
from clinic.models.periods import Period
from clinic.reports.diary_content import (
    AnsweredFall,
    DiaryDay,
    FallTotals,
    PatientDiary,
    SeenInClinic,
)


def diary_of(period: Period, findings: Findings | None = None) -> PatientDiary:
    """The diary as it now stands. `findings` place its answers on the period's clock."""
    return _diary(
        Diary.objects.filter(period=period).first(),
        DiaryEntry.objects.filter(period=period),
        FallAnswer.objects.filter(period=period),
        findings,
    )


def observations_of(period: Period) -> tuple[SeenInClinic, ...]:
    rows = period.clinic_observations.all()
    return tuple(SeenInClinic.model_validate(row, from_attributes=True) for row in rows)


def fall_totals(period: Period) -> FallTotals:
    return diary_of(period).totals


def fall_totals_by_period(periods: Iterable[Period]) -> dict[UUID, FallTotals]:
    """Total each period's falls, by its id, in three queries however many there are."""
    # Bare copies, since a caller's period would remember these rows after they had changed.
    copies = [Period(id=period.id) for period in periods]
    prefetch_related_objects(copies, "diary", "diary_entries", "fall_answers")
    return {
        it.id: _diary(
            getattr(it, "diary", None), it.diary_entries.all(), it.fall_answers.all(), None
        ).totals
        for it in copies
    }


def _diary(
    whole: Diary | None,
    entries: Iterable[DiaryEntry],
    answers: Iterable[FallAnswer],
    findings: Findings | None,
) -> PatientDiary:
    whole = whole or Diary()
    return PatientDiary(
        was_kept=whole.was_kept,
        falls_past_year=whole.falls_past_year,
        days=tuple(DiaryDay.model_validate(row, from_attributes=True) for row in entries),
        answers=tuple(
            AnsweredFall(
                date=row.date,
                number=row.number,
                time=row.time,
                elapsed_s=row.elapsed_s(findings) if findings else None,
                confirmed=row.confirmed,
            )
            for row in answers
        ),
    )
