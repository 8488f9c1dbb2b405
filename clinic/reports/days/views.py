"""A period at a glance, and one of its days."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

import numpy as np
from django.core.paginator import Paginator
from django.db.models import TextField
from django.db.models.functions import Cast
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analytics.results import Strides
from analytics.summary import Calendar, Day, Walk
from clinic.access import (
    UserRequest,
    get_result,
    role_required,
)
from clinic.analysis.diaries import diary_of
from clinic.analysis.reanalysis import load_or_rebuild
from clinic.models.results import Result
from clinic.models.users import Role
from clinic.reports.days import marks, wording
from clinic.reports.days.charts import add_marks, day_figure
from clinic.reports.days.svg_strips import day_strips, walk_course
from clinic.reports.links import NumberedLinks
from clinic.reports.presentation import formats
from clinic.reports.presentation.day_pictures import hour_marks
from clinic.reports.presentation.diary import day_events, day_in_words, day_key
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.remembering import remembering_words
from clinic.reports.presentation.sections.days import when_days_start
from clinic.reports.presentation.sections.parts import day_status

WALKS_A_PAGE = 25


@require_safe
@role_required(Role.PROSTHETIST)
@remembering_words()
def all_days(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    analysis, days = load_or_rebuild(result), result.summary.days
    diary = diary_of(result.period)
    strips = day_strips(analysis.timeline, Calendar.of(analysis))
    context = {
        "period": result.period,
        "tab": "days",
        "rows": [
            _day_row(day) | {"strip": strip, "events": day_events(diary, day_key(day))}
            for day, strip in zip(days, strips, strict=True)
        ],
        "keys": wording.state_keys(days),
        "hour_marks": hour_marks(result.summary),
        "day_start": when_days_start(result.summary),
        "dated": result.summary.start is not None,
    }
    return render(request, "days/all.html", context)


@require_safe
@role_required(Role.PROSTHETIST)
@remembering_words()
def one_day(request: UserRequest, period_id: UUID, number: int) -> HttpResponse:
    result = get_result(request, period_id)
    summary = result.summary
    day, analysis = get_day(result, number), load_or_rebuild(result)
    calendar, distances = Calendar.of(analysis), Distances(result.period.patient.clinic.units)
    stored = result.walks.filter(day_number=number).values_list(Cast("measures", TextField()))
    walks = [Walk.model_validate_json(text) for (text,) in stored]
    links = NumberedLinks("walk", period_id)
    urls = [links[walk.number] for walk in walks]
    by_time = request.GET.get("order") == "time"
    listed = walks if by_time else sorted(walks, key=lambda walk: -walk.duration_s)
    page = Paginator(listed, WALKS_A_PAGE).get_page(request.GET.get("page"))
    courses = [_strides_of(walk, analysis.strides) for walk in page]
    diary, span_s = (
        diary_of(result.period, result.findings),
        calendar.edges_s[number - 1 : number + 1],
    )
    timeline = add_marks(
        day_figure(analysis.timeline, calendar, number - 1, walks, urls),
        calendar,
        marks.timeline_marks(summary, diary, *span_s),
        " · ".join(day_events(diary, day_key(day))),
    )
    context = _day_row(day) | {
        "period": result.period,
        "tab": "days",
        "day_start": when_days_start(summary),
        "is_last": number == len(summary.days),
        "figures": wording.day_figures(day, distances),
        "timeline": timeline,
        "keys": wording.state_keys([day], with_times=True),
        "uncertain": formats.hours(day.uncertain_posture_minutes),
        "falls": marks.unanswered_times(summary, diary, day),
        "diary": day_in_words(diary, day_key(day)),
        "day_key": str(day_key(day)),
        "corrected": marks.correction_lines(summary, *span_s),
        "by_time": by_time,
        "page": page,
        "walks": _walk_rows(page, courses, calendar, distances, links),
        "terrain_keys": wording.terrain_keys(Strides.concatenate(courses)),
    }
    return render(request, "days/day.html", context)


def _strides_of(walk: Walk, strides: Strides) -> Strides:
    numbers = np.array([walk.number, walk.number + 1], strides.bout.dtype)
    return strides.take(slice(*np.searchsorted(strides.bout, numbers)))


def _day_row(day: Day) -> dict[str, Any]:
    return {
        "day": day,
        "name": formats.day_name(day),
        "status": day_status(day),
        "clock_change": wording.clock_change(day),
        "steps": formats.number(day.steps),
        "worn": formats.hours(day.wear_minutes),
        "active": formats.hours(day.active_minutes),
    }


def _walk_rows(
    walks: Sequence[Walk],
    courses: Sequence[Strides],
    calendar: Calendar,
    distances: Distances,
    links: NumberedLinks,
) -> list[dict[str, Any]]:
    return [
        {
            "url": links[walk.number],
            "start": formats.clock(calendar.clock(walk.elapsed_s)),
            "duration": formats.duration(walk.duration_s),
            "steps": formats.number(walk.steps),
            "running": walk.running_steps > 0,
            "distance": distances.short(walk.distance_m),
            "cadence": formats.number(walk.cadence_spm),
            "course": walk_course(strides),
            "grounds": wording.grounds(walk),
        }
        for walk, strides in zip(walks, courses, strict=True)
    ]


def get_day(result: Result, number: int) -> Day:
    if not 1 <= number <= len(result.summary.days):
        raise Http404
    return result.summary.days[number - 1]
