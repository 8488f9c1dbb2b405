"""The bell curve of cadence, and how much cadence varies."""

from django.utils.translation import gettext as _, ngettext

from analytics.core import MINUTE_S
from analytics.summary import BIN_SPM, USUAL_WALK_S, Cadence, CadenceBin, Summary
from clinic.reports.presentation import colours, definitions, formats, wording
from clinic.reports.presentation.blocks import Chart, Figure, Marker, Row, Section, Series, Table
from clinic.reports.presentation.findings import amount_of
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.sections.parts import (
    basis,
    measured_figure,
    plain_table,
    steps_and_share,
)


def cadence_section(summary: Summary) -> Section:
    cadence = summary.cadence
    if cadence.usual_spm is None:
        return Section("cadence", _("Cadence"), _("No walking was found."))
    note = _(
        "No walk lasted %(seconds)d seconds, so the usual cadence is that of the shorter ones."
    )
    return Section(
        "cadence",
        _("Cadence"),
        f"{basis(summary)} {_('Running is left out.')}",
        figures=[varied_cadence(summary)],
        charts=[bell_curve(cadence), _bands(cadence)],
        tables=[_other_measures(summary)],
        notes=[note % {"seconds": USUAL_WALK_S}] if cadence.usual_from_short_walks else [],
    )


def varied_cadence(summary: Summary) -> Figure:
    """The one figure that the criterion of varied cadence uses."""
    criterion = next(c for c in summary.k_level.criteria if c.id == "varied_cadence")
    label, distances = _("Varied cadence"), Distances("metric")  # neither unit is a length
    if criterion.value is None:
        return Figure(label, str(wording.STATUSES["not_assessed"]))
    value, needed = (
        amount_of(amount, criterion.unit, summary, distances)
        for amount in (criterion.value, criterion.threshold)
    )
    days = criterion.days_needed
    if criterion.unit == "percent":
        note = ngettext(
            "or more from slow to fast walking, on %(days)d day",
            "or more from slow to fast walking, on %(days)d days",
            days,
        )
        meaning = _(
            "How much quicker the steps were in a day's fastest steady walking on level ground "
            "than in its slowest. Varied cadence, for K3, asks for %(needed)s."
        )
    else:
        note = ngettext(
            "or more in a row, both fast and slow, on %(days)d day",
            "or more in a row, both fast and slow, on %(days)d days",
            days,
        )
        meaning = _(
            "How long the patient kept up both a faster and a slower cadence than usual, in one "
            "day. Varied cadence, for K3, asks for %(needed)s."
        )
    return Figure(label, value, note % {"days": days}, meaning % {"needed": needed})


def _other_measures(summary: Summary) -> Table:
    cadence = summary.cadence
    figures = [usual_cadence(cadence), fast_steps(cadence), *_variability(cadence, summary)]
    rows = [
        Row([one.label, one.value + (f" ({one.note})" if one.note else ""), one.definition])
        for one in figures
    ]
    columns = [_("Measure"), _("Value"), _("What it is")]
    return Table(_("Other measures, which decide nothing"), columns, rows, text_columns=3)


def usual_cadence(cadence: Cadence) -> Figure:
    value = formats.cadence(cadence.usual_spm)
    return measured_figure(_("Usual cadence"), value, "", definitions.USUAL_CADENCE)


def fast_steps(cadence: Cadence) -> Figure:
    note = _("above %(cadence)s") % {"cadence": formats.cadence(cadence.fast_above_spm)}
    value = formats.percent(cadence.fast_share)
    return measured_figure(_("Fast steps"), value, note, definitions.FAST_SHARE)


def _variability(cadence: Cadence, summary: Summary) -> list[Figure]:
    def time(minutes: float | None) -> str:
        seconds = (minutes or 0) * MINUTE_S
        if not summary.valid_days:
            return _("%(time)s in all") % {"time": formats.duration(seconds)}
        return _("%(time)s a day") % {"time": formats.duration(seconds / summary.valid_days)}

    variation = None if cadence.cv_percent is None else cadence.cv_percent / 100
    rows = [
        (
            _("Range"),
            f"{formats.number(cadence.p5_spm)}–{formats.cadence(cadence.p95_spm)}",
            _("median %(median)s, mean %(mean)s")
            % {"median": formats.number(cadence.p50_spm), "mean": formats.number(cadence.mean_spm)},
            definitions.CADENCE_RANGE,
        ),
        (
            _("Variation"),
            formats.percent(variation),
            _spread_by_minute(cadence),
            definitions.VARIATION,
        ),
        (
            _("Faster than usual"),
            formats.percent(cadence.faster_share),
            time(cadence.faster_minutes),
            definitions.FASTER,
        ),
        (
            _("Slower than usual"),
            formats.percent(cadence.slower_share),
            time(cadence.slower_minutes),
            definitions.SLOWER,
        ),
        (_("Best minute"), formats.cadence(cadence.best_1_minute_spm), "", definitions.BEST_MINUTE),
        (
            _("Best 30 minutes"),
            formats.cadence(cadence.best_30_minutes_spm),
            "",
            definitions.BEST_30_MINUTES,
        ),
    ]
    return [measured_figure(*row) for row in rows]


def _spread_by_minute(cadence: Cadence) -> str:
    if cadence.minute_steps_sd is None:
        return ""
    return _("steps in each minute: %(mean)s ± %(spread)s") % {
        "mean": formats.number(cadence.minute_steps_mean),
        "spread": formats.number(cadence.minute_steps_sd),
    }


def bell_curve(cadence: Cadence) -> Chart:
    """Needs a cadence that was measured."""
    title, bins = _("Steps at each cadence"), cadence.histogram
    series = _shares(bins)
    marks = {
        _("Usual %(cadence)s") % {"cadence": formats.number(cadence.usual_spm)}: cadence.usual_spm,
        _("Fast: %(share)s")
        % {"share": formats.percent(cadence.fast_share)}: cadence.fast_above_spm,
    }
    return Chart(
        id="cadence-curve",
        title=title,
        kind="histogram",
        categories=[formats.number(one.from_spm) for one in bins],
        series=[series],
        table=plain_table(title, _("Steps a minute"), [_range(one) for one in bins], series),
        value_title=_("Per cent of steps"),
        category_title=_("Steps a minute"),
        category_markers=[
            Marker(label, (spm - bins[0].from_spm) / BIN_SPM - 0.5)
            for label, spm in marks.items()
            if spm is not None
        ],
    )


def _bands(cadence: Cadence) -> Chart:
    title, series = _("Cadence bands"), _shares(cadence.bands)
    names = [_range(band) for band in cadence.bands]
    return Chart(
        id="cadence-bands",
        title=title,
        kind="rows",
        categories=names,
        series=[series],
        table=plain_table(title, _("Steps a minute"), names, series),
        value_title=_("Per cent of steps"),
        category_title=_("Steps a minute"),
    )


def _shares(bins: tuple[CadenceBin, ...]) -> Series:
    values = [round(100 * (one.share or 0), 2) for one in bins]
    labels = [steps_and_share(one.steps, one.share) for one in bins]
    return Series(_("Steps"), values, colours.MAIN, labels)


def _range(band: CadenceBin) -> str:
    if band.to_spm is None:
        return _("%(cadence)d or more") % {"cadence": band.from_spm}
    return (
        f"{band.from_spm}–{band.to_spm - 1}"
        if band.from_spm
        else _("Under %(cadence)d") % {"cadence": band.to_spm}
    )
