"""Saves the diary: its days, the answers to possible falls, and the falls of the past year."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from clinic import audit
from clinic.analysis.changes import changing_report
from clinic.analysis.results import stored_result
from clinic.models.diary import Diary, DiaryEntry, FallAnswer
from clinic.models.periods import Period
from clinic.models.results import Result
from clinic.models.users import User
from clinic.reports.diary.sheet_days import sheet_days
from clinic.reports.diary_content import SAME_FALL_S
from clinic.reports.presentation.diary import day_key, in_order

DiaryKey = dt.date | int  # a date, or the number of a day that has none
FallKey = tuple[DiaryKey, dt.time]

ENTRY_FIELDS = ("falls", "stumbles", "sore", "ill", "aid", "wheelchair", "other_leg", "note")
MAX_PLANNED_DAYS = 92  # a mistyped year must not make a form of thousands of rows


@dataclass(frozen=True)
class FallQuestion:
    """A possible fall, or an answer to one that the results no longer hold."""

    elapsed_s: float | None
    answer: FallAnswer | None


def diary_days(period: Period, result: Result | None) -> list[DiaryKey]:
    """The days that can have an entry. Those on the wearing sheet need only to have begun."""
    days = {row.date or row.number or 0 for row in period.diary_entries.all()}
    if result:
        days |= {day_key(day) for day in result.summary.days if day.status != "outside_period"}
    has_start = period.first_date or period.loans.exists()
    if has_start and (result is None or result.first_date):
        today = period.patient.clinic.today()
        days |= {day for day in sheet_days(period)[:MAX_PLANNED_DAYS] if day <= today}
    return sorted(days, key=in_order)


def fall_questions(period: Period, result: Result | None) -> dict[FallKey, FallQuestion]:
    """What can be answered, in order of time. Impacts moments apart are one question."""
    questions = {
        (row.date or row.number or 0, row.time): FallQuestion(
            row.elapsed_s(result.findings) if result else None, row
        )
        for row in period.fall_answers.all()
    }
    if result:
        for fall in result.summary.posture.possible_falls:
            asked_s = [it.elapsed_s for it in questions.values() if it.elapsed_s is not None]
            if all(abs(at_s - fall.elapsed_s) > SAME_FALL_S for at_s in asked_s):
                day = day_key(result.summary.days[fall.day - 1])
                questions[day, fall.time] = FallQuestion(fall.elapsed_s, None)
    return dict(sorted(questions.items(), key=lambda it: (in_order(it[0][0]), it[0][1])))


def save_diary(
    user: User,
    period: Period,
    days: Mapping[DiaryKey, Mapping[str, Any]] | None = None,
    answers: Mapping[FallKey, bool | None] | None = None,
    **whole: Any,
) -> None:
    """Change only what is named. An answer of None takes that answer back."""
    with changing_report(period) as period:
        result = stored_result(period)
        counts = {
            "days": _save_days(period, result, days or {}),
            "answers": _save_answers(period, result, answers or {}),
        }
        diary = Diary.objects.filter(period=period).first() or Diary(period_id=period.id)
        if fields := _set(diary, whole):
            diary.save()
        if fields or any(counts.values()):
            period.change()
            audit.record(
                user,
                "diary.changed",
                patient=period.patient,
                target=period,
                fields=fields,
                **{name: count for name, count in counts.items() if count},
            )


def _set(row: Diary | DiaryEntry, values: Mapping[str, Any]) -> list[str]:
    """Set and check the values, and name those that changed."""
    changed = row.take(values)
    row.clean_fields(exclude=["period"])
    return changed


def _save_days(
    period: Period, result: Result | None, days: Mapping[DiaryKey, Mapping[str, Any]]
) -> int:
    if unknown := days.keys() - set(diary_days(period, result)):
        named = ", ".join(sorted(map(str, unknown)))
        raise ValidationError(_("This period has no such day: %(days)s.") % {"days": named})
    saved = {row.date or row.number: row for row in period.diary_entries.all()}
    changed = 0
    for day, values in days.items():
        entry = saved.get(day) or _new_entry(period, result, day)
        if _set(entry, values):
            changed += 1
            if any(getattr(entry, name) for name in ENTRY_FIELDS):
                entry.save()
            else:
                entry.delete()
    return changed


def _new_entry(period: Period, result: Result | None, day: DiaryKey) -> DiaryEntry:
    if isinstance(day, dt.date):
        return DiaryEntry(period=period, date=day)
    samples = result.findings.recordings[0].sample_count if result else None
    return DiaryEntry(period=period, number=day, sample_count=samples)


def _save_answers(
    period: Period, result: Result | None, answers: Mapping[FallKey, bool | None]
) -> int:
    questions, changed = fall_questions(period, result), 0
    for (day, time), confirmed in answers.items():
        if (question := questions.get((day, time))) is None:
            raise ValidationError(
                _("There is no possible fall on %(day)s at %(time)s.") % {"day": day, "time": time}
            )
        answer = question.answer
        if confirmed == (answer and answer.confirmed):
            continue
        changed += 1
        if answer and confirmed is None:
            answer.delete()
        elif answer:
            answer.change(confirmed=confirmed)
        elif result and question.elapsed_s is not None:
            named = {"date" if isinstance(day, dt.date) else "number": day}
            answer = FallAnswer(period=period, time=time, confirmed=bool(confirmed), **named)
            answer.anchor(question.elapsed_s, result.findings)
            answer.save()
    return changed
