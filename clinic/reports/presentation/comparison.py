"""Periods compared, and a patient's trend, in words and chart data."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from django.utils.translation import gettext as _

from analytics.core import HOUR_S, MINUTE_S
from analytics.summary import Change, Summary, compare, reported_value
from clinic.reports.presentation import colours, formats, wording
from clinic.reports.presentation.blocks import Chart, Row, Series, Table
from clinic.reports.presentation.clinical import period_dates
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.sections.parts import plain_table

Writer = Callable[[float | None], str]

TERRAINS = ("stairs_up", "stairs_down", "ramp_up", "ramp_down", "rough_ground")


@dataclass(frozen=True)
class Cell:
    value: str = formats.MISSING
    change: str = ""  # from the baseline, with its sign
    verdict: str = ""  # analytics' key
    verdict_label: str = ""
    is_marked: bool = False  # printed in bold
    note: str = ""


@dataclass(frozen=True)
class Line:
    label: str
    cells: Sequence[Cell]  # one for each assessment


@dataclass(frozen=True)
class Measure:
    label: str
    write: Writer
    last_digit: float = 1  # what its last printed digit is worth, in the measure's own unit
    is_duration: bool = False

    def as_printed(self, value: float) -> float:
        if self.is_duration:  # rounded down, and to the minute from an hour on
            return value // MINUTE_S * MINUTE_S if value >= HOUR_S else math.floor(value)
        return math.floor(round(value / self.last_digit, 9) + 0.5) * self.last_digit


def measure_lines(
    summaries: Sequence[Summary | None], distances: Distances, *, as_printed: bool = True
) -> list[Line]:
    """Each report's figures, set against those of the first. None is a visit with no recording.

    A difference is that between the figures `as_printed`, so that a reader can check it.
    """
    baseline, *later = summaries
    changes: list[dict[str, Change]] = [{}] + [
        {change.measure: change for change in compare(baseline, one)} if baseline and one else {}
        for one in later
    ]
    lines = []
    for name, measure in _measures(distances).items():
        cells = []
        for summary, changed in zip(summaries, changes, strict=True):
            change = changed.get(name)
            if change and as_printed:
                change = _between_printed_figures(change, measure)
            cells.append(_cell(name, summary, measure.write, change) if summary else Cell())
        lines.append(Line(measure.label, cells))
    return lines


def _between_printed_figures(change: Change, measure: Measure) -> Change:
    if change.difference is None or change.before is None or change.after is None:
        return change
    difference = measure.as_printed(change.after) - measure.as_printed(change.before)
    return change.model_copy(update={"difference": difference})


def _measures(distances: Distances) -> dict[str, Measure]:
    def a_day(name: object) -> str:
        return _("%(measure)s, a day") % {"measure": name}

    is_metric, short_m = distances.units == "metric", distances.metres_per_unit
    long_m = formats.KILOMETRE_M if is_metric else formats.MILE_M
    speed_mps = 1 if is_metric else formats.MILE_M / HOUR_S
    return {
        "steps": Measure(a_day(_("Steps")), formats.steps),
        "distance_m": Measure(a_day(_("Distance")), distances.long, long_m / 100),
        "wear_minutes": Measure(a_day(_("Wear time")), formats.hours),
        "active_minutes": Measure(a_day(_("Active time")), formats.hours),
        "speed_mps": Measure(_("Speed"), distances.speed, speed_mps / 100),
        "longest_walk_s": Measure(_("Longest walk"), formats.duration, is_duration=True),
        "best_2_minutes_m": Measure(_("Best 2 minutes"), distances.short, short_m),
        "best_6_minutes_m": Measure(_("Best 6 minutes"), distances.short, short_m),
        "mean_cadence_spm": Measure(_("Mean cadence"), formats.cadence),
        "cadence_cv_percent": Measure(
            _("Cadence variation"),
            lambda value: formats.percent(None if value is None else value / 100),
            0.1,
        ),
        "walks": Measure(a_day(_("Walks")), formats.walks),
        "sit_to_stands": Measure(a_day(_("Sit to stand")), formats.times),
        **{key: Measure(a_day(wording.TERRAINS[key]), formats.steps) for key in TERRAINS},
    }


def _cell(measure: str, summary: Summary, write: Writer, change: Change | None) -> Cell:
    if (value := reported_value(summary, measure)) is None:
        unseen = wording.STATUSES["not_assessed"] if measure in TERRAINS else wording.NOT_MEASURED
        return Cell(str(unseen)) if summary.valid_days else Cell()
    # Rough ground is missed too often for none to be written as a zero, or subtracted.
    if measure == "rough_ground" and not value:
        return Cell(str(wording.NONE_DETECTED))
    if change is None or change.difference is None:
        return Cell(write(value))
    if measure == "rough_ground" and not change.before:
        return Cell(write(value))
    verdicts = {
        "higher": _("Higher"),
        "lower": _("Lower"),
        "within_spread": _("No clear change"),
        "not_compared": _("Too few days"),
    }
    size = write(abs(change.difference))
    is_slight = size == write(0) or "<" in size
    return Cell(
        value=write(value),
        change="" if is_slight else formats.signed(change.difference, size),
        verdict=change.verdict,
        verdict_label=verdicts[change.verdict],
        is_marked=change.verdict in ("higher", "lower"),
    )


def comparison_warnings(summaries: Sequence[Summary]) -> list[str]:
    """What else, besides the patient, differs between the recordings."""
    aspects: dict[str, Callable[[Summary], object]] = {
        _("The periods were judged by different thresholds."): lambda s: s.rules.thresholds,
        _("The periods were analysed by different versions of Kstride or its models."): (
            lambda s: s.versions
        ),
        _("The periods were recorded with different kinds of sensor."): (
            lambda s: {(one.device, one.has_gyroscope) for one in s.recordings}
        ),
    }
    return [
        warning
        for warning, aspect in aspects.items()
        if any(aspect(first) != aspect(second) for first, second in combinations(summaries, 2))
    ]


def daily_steps_chart(periods: Sequence[tuple[str, Summary]]) -> Chart | None:
    """A series for each named period, of three at most. None if no day is valid."""
    days = [(n, day) for n, (_name, one) in enumerate(periods) for day in one.days if day.valid]
    if not days:
        return None
    title, series = _("Steps on each valid day"), []
    for place, (name, _summary) in enumerate(periods):
        values = [day.steps if n == place else None for n, day in days]
        colour = (colours.LIGHT, colours.MAIN, colours.TERRAIN["stairs_up"])[place]
        series.append(Series(name, values, colour, [formats.steps(value) for value in values]))
    rows = [Row([formats.day_name(d), periods[n][0], formats.steps(d.steps)]) for n, d in days]
    return Chart(
        id="steps-compared",
        title=title,
        kind="columns",
        categories=[formats.day_name(day) for _n, day in days],
        series=series,
        table=Table(title, [_("Day"), _("Period"), _("Steps")], rows, text_columns=2),
        value_title=_("Steps"),
    )


def trend_chart(summaries: Sequence[Summary]) -> Chart:
    """`summaries` are in order of time."""
    title = _("Steps on the average day, by period")
    steps = [s.average_day.steps if s.average_day else None for s in summaries]
    series = Series(_("Steps"), steps, colours.MAIN, [formats.steps(count) for count in steps])
    starts = [s.rules.first_date or s.days[0].date for s in summaries]
    return Chart(
        id="trend",
        title=title,
        kind="line",
        categories=[formats.date(start) if start else _("Undated") for start in starts],
        series=[series],
        table=plain_table(title, _("Period"), [period_dates(s) for s in summaries], series),
        value_title=_("Steps"),
    )
