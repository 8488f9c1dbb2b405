"""Each criterion in words: what it asks, what was found, and where."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _, ngettext

from analytics.core import MINUTE_S
from analytics.summary import Criterion, Day, Showing, Summary, Thresholds
from clinic.reports.presentation import formats, wording
from clinic.reports.presentation.findings import amount_of, finding
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.not_assessed import why_unseen
from clinic.reports.presentation.remembering import remembered


@dataclass(frozen=True)
class CitedWalk:
    number: int
    label: str


@dataclass(frozen=True)
class ShownDay:
    number: int
    name: str
    value: str
    walks: Sequence[CitedWalk]


@dataclass(frozen=True)
class CriterionRow:
    id: str
    level: str
    name: str
    status: str  # met, not_met or not_assessed
    status_label: str
    rule: str  # what a day must hold, by the thresholds used
    wanted: str  # the same in a few words
    finding: str  # such as "733 m or more on 4 days"
    days_shown: str  # such as "5 of 14 days"
    days_needed: str  # such as "4 needed"
    tally: str  # such as "300 m on 2 of 14 days; 4 needed"; empty where not assessed
    reason: str
    days: Sequence[ShownDay]
    cells: Sequence[str]  # for each day of the recording, a key of `grid_key`
    seen_in_clinic: str = ""


def criterion_rows(summary: Summary, distances: Distances) -> list[CriterionRow]:
    rules = _rules(summary, distances)
    return [_row(c, rules[c.id], summary, distances) for c in summary.k_level.criteria]


def _row(criterion: Criterion, rule: str, summary: Summary, distances: Distances) -> CriterionRow:
    counts = {"shown": len(criterion.days), "valid": summary.valid_days}
    shown = ngettext("%(shown)d of %(valid)d day", "%(shown)d of %(valid)d days", counts["valid"])
    assessed = criterion.status != "not_assessed"
    return CriterionRow(
        id=criterion.id,
        level=criterion.level,
        name=str(wording.CRITERIA[criterion.id]),
        status=criterion.status,
        status_label=str(wording.STATUSES[criterion.status]),
        rule=rule,
        wanted=_wanted(criterion, summary, distances),
        finding=finding(criterion, summary, distances),
        days_shown=shown % counts if assessed else formats.MISSING,
        days_needed=needed_days(criterion.days_needed) if assessed else "",
        tally=_tally(criterion, shown % counts, summary, distances) if assessed else "",
        reason=why_unseen(criterion, summary),
        days=[_shown_day(showing, summary, distances) for showing in criterion.days],
        cells=[_cell(criterion, day) for day in summary.days],
    )


def _tally(criterion: Criterion, days: str, summary: Summary, distances: Distances) -> str:
    """It names the threshold where the finding gives another amount, on another number of days."""
    if criterion.id in ("beyond_home", "community_distance", "varied_cadence"):
        amount = amount_of(criterion.threshold, criterion.unit, summary, distances)
        days = _("%(amount)s on %(days)s") % {"amount": amount, "days": days}
    return f"{days}; {needed_days(criterion.days_needed)}"


def what_was_done(criterion: Criterion) -> str:
    """A met criterion's id; or, for high activity by bicycle, `cycling` or `cycling_or_running`."""
    cycled = [day.unit == "cycling_minutes" for day in criterion.days]
    if not any(cycled):
        return criterion.id
    return "cycling" if all(cycled) else "cycling_or_running"


def needed_days(count: int) -> str:
    return ngettext("%(days)d needed", "%(days)d needed", count) % {"days": count}


def _shown_day(showing: Showing, summary: Summary, distances: Distances) -> ShownDay:
    return ShownDay(
        number=showing.day,
        name=formats.day_name(summary.days[showing.day - 1]),
        value=_day_value(showing, summary, distances),
        walks=[
            CitedWalk(walk.number, _walk_name(walk.number, walk.start))
            for walk in summary.cited_walks
            if walk.number in showing.walks
        ],
    )


@remembered
def _walk_name(number: int, start: dt.datetime | None) -> str:
    if start:
        return _("walk at %(time)s") % {"time": formats.clock(start.time())}
    return _("walk %(number)d") % {"number": number}


def _day_value(showing: Showing, summary: Summary, distances: Distances) -> str:
    if showing.barriers:
        return formats.listed(str(wording.BARRIERS[barrier]) for barrier in showing.barriers)
    amount = amount_of(showing.value, showing.unit, summary, distances)
    if showing.unit == "percent":
        return _("paces %(amount)s apart") % {"amount": amount}
    if showing.unit == "cycling_minutes":
        return _("%(amount)s cycling") % {"amount": amount}
    return amount


def _wanted(criterion: Criterion, summary: Summary, distances: Distances) -> str:
    """What a day must hold, short enough to follow "The recording did not regularly show"."""
    amount = amount_of(criterion.threshold, criterion.unit, summary, distances)
    phrases = {
        "walks": _("a walk"),
        "beyond_home": _("a walk of %(amount)s"),
        "low_barriers": _("stairs, a slope or rough ground"),
        "community_distance": _("%(amount)s of walking without a rest"),
        "varied_cadence": _("two paces %(amount)s apart")
        if criterion.unit == "percent"
        else _("a faster and a slower pace, each held for %(amount)s"),
        "most_barriers": _("%(kinds)d of these in one day: stairs, slopes, rough ground"),
        "high_activity": _("running or very brisk walking")
        if summary.k_level.criteria_version == 1
        else _("running, very brisk walking or cycling"),
    }
    return phrases[criterion.id] % {"amount": amount, "kinds": criterion.threshold}


def _cell(criterion: Criterion, day: Day) -> str:
    if not day.valid:
        return "uncounted"
    if any(showing.day == day.number for showing in criterion.days):
        return "shown"
    return "unseen" if criterion.status == "not_assessed" else "not_shown"


def grid_key() -> dict[str, str]:
    return {
        "shown": _("Seen"),
        "not_shown": _("Not seen"),
        "unseen": _("May have been out of the sensor's sight"),
        "uncounted": _("Day not counted"),
    }


def _rules(summary: Summary, distances: Distances) -> dict[str, str]:
    """Word each criterion as it stood when the summary was made."""
    thresholds = summary.rules.thresholds
    numbers = thresholds.model_dump(exclude={"cadence_rule"})
    values = {name: formats.exact(value) for name, value in numbers.items()} | {
        "cycling": formats.duration(thresholds.cycling_minutes * MINUTE_S),
        "beyond_home": formats.duration(thresholds.beyond_home_minutes * MINUTE_S),
        "community_distance": distances.short(thresholds.community_distance_m),
        "community_time": formats.duration(thresholds.community_minutes * MINUTE_S),
        "high_activity": formats.duration(thresholds.high_activity_s),
    }
    rules = {
        "walks": _("A walk on most valid days."),
        "beyond_home": _("A walk of %(beyond_home)s without a pause."),
        "low_barriers": _(
            "%(stair_run_strides)s strides in a row on stairs, %(slope_run_strides)s on a slope or "
            "%(rough_run_strides)s on rough ground."
        ),
        "community_distance": _(
            "%(community_distance)s with no rest of %(rest_s)s s; %(community_time)s where "
            "distance is not measured."
        ),
        "varied_cadence": _(
            "Two paces in a day, %(pace_difference_percent)s%% apart, each held for "
            "%(cadence_run_strides)s level strides."
        ),
        "most_barriers": _(
            "%(most_barriers_kinds)s of these in one day: stairs, slopes, rough ground."
        ),
        "high_activity": _(
            "%(high_activity)s of running or of %(high_cadence_spm)s steps a minute, or "
            "%(cycling)s of cycling a day."
        ),
    }
    if thresholds.cadence_rule == "change_from_usual":
        rules["varied_cadence"] = _(
            "%(cadence_run_strides)s level strides in a row %(cadence_change_percent)s%% faster "
            "than usual, and as many that much slower."
        )
    if summary.k_level.criteria_version == 1:
        rules["high_activity"] = _(
            "%(high_activity)s of running, or of %(high_cadence_spm)s steps a minute."
        )
    if summary.rules.is_child:
        rules["high_activity"] = _("%(high_activity)s of running, or %(cycling)s of cycling a day.")
    return {name: rule % values for name, rule in rules.items()}


def how_criteria_are_judged(thresholds: Thresholds) -> str:
    return _(
        "Beyond K1, a criterion is met when it is seen on %(days)d in 7 of the valid days, rounded "
        "up. “Not assessed” means that it may have been out of the sensor's sight, not that the "
        "patient did not do it."
    ) % {"days": thresholds.regular_days_per_week}


def valid_day(thresholds: Thresholds) -> str:
    return _(
        "A valid day is inside the period, is not excluded, and was recorded for %(hours)s "
        "hours or more."
    ) % {"hours": formats.exact(thresholds.valid_day_hours)}
