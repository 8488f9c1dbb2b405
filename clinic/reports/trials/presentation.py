"""A whole trial in words and chart data. Its page and its PDF draw from this alone."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from uuid import UUID

from django.utils import translation
from django.utils.translation import gettext as _, ngettext

from analytics.summary import Summary, daily_values
from clinic.reports.content import ReportContent, Signature
from clinic.reports.presentation import clinical, comparison, formats, goals, wording
from clinic.reports.presentation.blocks import Chart, Figure
from clinic.reports.presentation.comparison import Cell, Line
from clinic.reports.presentation.criteria import criterion_rows
from clinic.reports.presentation.decision import signer_in_full
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.scores import score_order, scores_of
from clinic.reports.presentation.sections.cadence import varied_cadence
from clinic.reports.presentation.verdict import level_name
from clinic.reports.trials.content import Stage, TrialContent

DAYS_A_MONTH = 365.25 / 12
IN_WEEKS_UNTIL_DAYS = 14 * 7
RECALLED = ("recalled_falls", "recalled_stumbles")


@dataclass(frozen=True)
class Column:
    id: UUID
    title: str  # such as "Baseline" or "5 weeks later"
    dates: str
    prosthesis: str
    has_recording: bool


@dataclass(frozen=True)
class Group:
    title: str
    lines: Sequence[Line]


@dataclass(frozen=True)
class Trial:
    simulated: str  # the mark for every page; empty for real recordings
    patient: Sequence[Figure]
    columns: Sequence[Column]
    groups: Sequence[Group]
    chart: Chart | None
    warnings: Sequence[str]
    notes: Sequence[str]


def present_trial(content: TrialContent) -> Trial:
    stages, distances = content.stages, Distances(content.units)
    summaries = [stage.report.summary if stage.report else None for stage in stages]
    as_printed = not content.is_first_format
    with translation.override(content.language):
        columns = [_column(stage, stages[0], place) for place, stage in enumerate(stages)]
        recorded = [(c.title, s) for c, s in zip(columns, summaries, strict=True) if s]
        scores = _scores(stages, distances)
        recalled = [scores.pop(name) for name in RECALLED if name in scores]
        # With no recording, each column's heading is the date of its tests already.
        tested_on = [_tested_on(stages)] if recorded or content.is_first_format else []
        groups = [
            Group(_("K level"), _levels(stages)),
            Group(_("Falls and stumbles, as the patient reported"), [*_falls(stages), *recalled]),
            Group(_("The clinic's scores"), [*tested_on, *scores.values()] if scores else []),
            Group(_("Goals: days on which each was reached"), _goals(stages, distances)),
            Group(
                _("Daily life, from the sensor"),
                [
                    *_basis(stages),
                    *comparison.measure_lines(summaries, distances, as_printed=as_printed),
                    _varied_cadence(stages),
                ],
            ),
            Group(_("Evidence for each level"), _criteria(summaries, distances)),
        ]
        return Trial(
            simulated=str(wording.SIMULATED) if content.simulated else "",
            patient=clinical.patient_facts(content.patient),
            columns=columns,
            groups=[Group(one.title, lines) for one in groups if (lines := _filled(one.lines))],
            chart=comparison.daily_steps_chart(recorded),
            warnings=comparison.comparison_warnings([summary for _title, summary in recorded]),
            notes=_notes(content),
        )


def _filled(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if any(cell != Cell() for cell in line.cells)]


def _column(stage: Stage, baseline: Stage, place: int) -> Column:
    days = (stage.date - baseline.date).days
    summary = stage.report.summary if stage.report else None
    if not place:
        title = _("Baseline")
    elif days <= 0 or not (stage.is_dated and baseline.is_dated):
        title = _("Assessment %(number)d") % {"number": place + 1}
    elif days < 14:
        title = ngettext("%d day later", "%d days later", days) % days
    elif days < IN_WEEKS_UNTIL_DAYS:
        weeks = round(days / 7)
        title = ngettext("%d week later", "%d weeks later", weeks) % weeks
    else:
        months = round(days / DAYS_A_MONTH)
        title = ngettext("%d month later", "%d months later", months) % months
    dates = _("%(date)s, no recording") % {"date": formats.date(stage.date)}
    if summary:
        dates = clinical.period_dates(summary)
    return Column(stage.id, title, dates, stage.prosthesis, bool(summary))


def _from_reports(
    label: str, stages: Sequence[Stage], cell: Callable[[ReportContent], Cell]
) -> Line:
    return Line(label, [cell(stage.report) if stage.report else Cell() for stage in stages])


def _levels(stages: Sequence[Stage]) -> list[Line]:
    def indicated(report: ReportContent) -> Cell:
        level = report.summary.k_level.indicated
        return Cell(level_name(level) if level else _("No indication"))

    entered = [Cell(stage.assessment.current_level or formats.MISSING) for stage in stages]
    return [
        Line(_("Signed level"), [_signed_level(stage) for stage in stages]),
        Line(_("Current level, as entered"), entered),
        _from_reports(_("The sensor indicates"), stages, indicated),
    ]


def _signed_level(stage: Stage) -> Cell:
    if stage.lapsed_level:
        return Cell(stage.lapsed_level, note=_("The report has changed since it was signed."))
    if stage.report is None:
        return Cell()
    if (signature := stage.report.signature) is None:
        return Cell(_("Not signed"))
    level, current = signature.level, signature.current_level
    if current not in ("", level):
        level = _("%(current)s, expected %(expected)s") % {"current": current, "expected": level}
    return Cell(level, note=f"{signature.signer}, {formats.date(signature.signed_at.date())}")


def _falls(stages: Sequence[Stage]) -> list[Line]:
    """Counts are not subtracted, since the recordings may differ in length."""

    def in_the_period(name: str) -> Callable[[ReportContent], Cell]:
        def cell(report: ReportContent) -> Cell:
            count, days = getattr(report.diary.totals, name), _diary_length_days(report)
            if count is None:
                return Cell(_("No diary"))
            text = ngettext("%(count)d in %(days)d day", "%(count)d in %(days)d days", days)
            return Cell(text % {"count": count, "days": days})

        return cell

    def year_before(report: ReportContent) -> Cell:
        return Cell(formats.number(report.diary.totals.falls_past_year))

    return [
        _from_reports(_("Falls during the recording"), stages, in_the_period("falls")),
        _from_reports(_("Stumbles during the recording"), stages, in_the_period("stumbles")),
        _from_reports(_("Falls in the year before"), stages, year_before),
    ]


def _diary_length_days(report: ReportContent) -> int:
    """The period's length, and more if the diary began before the sensor or outlasted it."""
    summary, diary = report.summary, report.diary
    first = summary.rules.first_date or summary.days[0].date
    last = summary.rules.last_date or summary.days[-1].date
    if not (first and last):
        return len(summary.days)
    noted = [entry.date for entry in diary.days] + [it.date for it in diary.answers if it.confirmed]
    dates = [first, last, *filter(None, noted)]
    return (max(dates) - min(dates)).days + 1


def _tested_on(stages: Sequence[Stage]) -> Line:
    dates = [stage.assessment.date for stage in stages]
    return Line(_("Tested on"), [Cell(formats.date(day)) if day else Cell() for day in dates])


def _scores(stages: Sequence[Stage], distances: Distances) -> dict[str, Line]:
    """Every score that any assessment has, with its difference from the baseline's."""
    baseline, *later = entered = [scores_of(stage.assessment, distances) for stage in stages]
    labels = {key: score.label for scores in entered for key, score in scores.items()}
    lines = {}
    for key in sorted(labels, key=score_order):
        first = baseline.get(key)
        cells = [Cell(first.text) if first else Cell()]
        for score in (scores.get(key) for scores in later):
            change = score.change_from(first) if score and first else ""
            cells.append(Cell(score.text, change) if score else Cell())
        lines[key] = Line(labels[key], cells)
    return lines


def _goals(stages: Sequence[Stage], distances: Distances) -> list[Line]:
    """A goal that was set for any of the recordings is counted in each."""
    reports = [stage.report for stage in stages if stage.report]
    set_goals = {(goal.measure, goal.target): goal for report in reports for goal in report.goals}
    return [
        Line(
            goals.goal_name(goal, distances),
            [
                Cell(goals.days_reached(goal, daily_values(stage.report.summary, goal.measure)))
                if stage.report
                else Cell()
                for stage in stages
            ],
        )
        for goal in set_goals.values()
    ]


def _basis(stages: Sequence[Stage]) -> list[Line]:
    """What the sensor's figures rest on."""

    def valid_days(report: ReportContent) -> Cell:
        summary = report.summary
        excluded = sum(day.status == "excluded" for day in summary.days)
        corrections, warnings = len(summary.corrections), len(summary.warnings)
        notes = {
            ngettext("%d day excluded", "%d days excluded", excluded): excluded,
            ngettext("%d correction", "%d corrections", corrections): corrections,
            ngettext("%d sensor warning", "%d sensor warnings", warnings): warnings,
        }
        note = ", ".join(text % count for text, count in notes.items() if count)
        return Cell(formats.number(summary.valid_days), note=note)

    return [_from_reports(_("Valid days"), stages, valid_days)]


def _varied_cadence(stages: Sequence[Stage]) -> Line:
    def cell(report: ReportContent) -> Cell:
        figure = varied_cadence(report.summary)
        return Cell(figure.value, figure.note)

    return _from_reports(_("Varied cadence"), stages, cell)


def _criteria(summaries: Sequence[Summary | None], distances: Distances) -> list[Line]:
    rows = [criterion_rows(summary, distances) if summary else [] for summary in summaries]
    labels = {row.id: f"{row.level} · {row.name}" for some in rows for row in some}
    cells = [
        {
            row.id: Cell(
                row.status_label,
                "" if row.status == "not_assessed" else row.days_shown,
                is_marked=row.status == "met",
            )
            for row in some
        }
        for some in rows
    ]
    return [Line(label, [some.get(id, Cell()) for some in cells]) for id, label in labels.items()]


def _notes(content: TrialContent) -> list[str]:
    about_all = _(
        "Each difference is from the baseline. The clinic's scores are printed as entered, and "
        "Kstride does not judge whether a difference between them matters. One patient's trial "
        "cannot show that the component caused a change: training, health and weather do too."
    )
    if not any(stage.report for stage in content.stages):
        no_sensor = _("No sensor was worn, so this comparison rests on the clinic's entries alone.")
        return [about_all] if content.is_first_format else [no_sensor, about_all]
    source = _("Each of the sensor's figures is the one on that period's report.")
    if content.is_first_format:
        source = _(
            "Each of the sensor's figures is the one on that period's report, and differences are "
            "taken before rounding."
        )
    verdicts = _(
        "A figure is called higher or lower only where the change exceeds the usual spread from "
        "day to day, and there are enough days for chance to be an unlikely cause. A longer "
        "recording has more chances of a high best figure."
    )
    return [about_all, f"{source} {verdicts}"]


def signed_line(signature: Signature) -> str:
    moment = signature.signed_at
    return _("Signed by %(signer)s on %(date)s, %(time)s (version %(version)d)") % {
        "signer": signer_in_full(signature),
        "date": formats.date(moment.date()),
        "time": formats.clock(moment.time()),
        "version": signature.version,
    }
