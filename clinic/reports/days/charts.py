"""The Plotly figures of the day and walk pages."""

import datetime as dt
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from analytics.core import Floats, State, Terrain, Wear
from analytics.results import Strides, Timeline, find_runs
from analytics.summary import Calendar, Walk
from clinic.recordings.raw_signal import Signal
from clinic.reports.days.marks import Mark
from clinic.reports.presentation import colours, formats, wording
from clinic.reports.presentation.plotly import INK
from clinic.reports.presentation.remembering import remembered

Json = dict[str, Any]

AXIS_DATES = ("2000-01-01", "2000-01-02")  # a time axis needs dates, which are never shown
ALWAYS_SHOWN_SPM = [70, 120]  # or a steady walk would be magnified into a varied one
LINE = {"color": colours.MAIN, "width": 1.3}
FALL_LINE = {"type": "line", "line": {"color": INK, "width": 2}}
CORRECTED_AREA = {"type": "rect", "line": {"color": INK, "width": 1, "dash": "dot"}}


def day_figure(
    timeline: Timeline, calendar: Calendar, index: int, walks: Sequence[Walk], urls: Sequence[str]
) -> Json:
    """The day's states as a band, over its walks as bubbles that link to their pages."""
    whole_day = [f"{date} {dt.time(calendar.start_hour)}" for date in AXIS_DATES]
    clock = "%H:%M" if formats.has_24_hour_clock() else "%-I:%M %p"
    return {
        "data": [*_state_band(timeline, calendar, index), _walk_bubbles(calendar, walks, urls)],
        "layout": {
            "barmode": "overlay",
            "showlegend": False,
            "hovermode": "closest",
            "dragmode": "zoom",
            "xaxis": {"type": "date", "range": whole_day, "tickformat": clock} | _zoomable(),
            "yaxis": _cadence_axis() | {"domain": [0, 0.72]},
            "yaxis2": {"domain": [0.78, 1], "visible": False, "fixedrange": True},
        },
    }


def add_marks(figure: Json, calendar: Calendar, marks: Sequence[Mark], events: str) -> Json:
    """Draw falls and corrections across a day's figure, under the diary's untimed `events`."""
    top = {"showarrow": False, "yref": "paper", "y": 1, "yanchor": "bottom", "xanchor": "left"}
    shapes = []
    labels = [top | {"xref": "paper", "x": 0, "yshift": 18, "text": escape(events)}] * bool(events)
    for mark in marks:
        start, end = (
            _on_axis(calendar.clock(at_s), calendar)
            for at_s in (mark.start_s, mark.end_s or mark.start_s)
        )
        across = {"yref": "paper", "y0": 0, "y1": 1, "x0": start, "x1": end}
        shapes.append(across | (FALL_LINE if mark.end_s is None else CORRECTED_AREA))
        place = {} if mark.end_s is None else {"y": 0.78, "yanchor": "top"}
        labels.append(top | place | {"x": start, "text": escape(mark.label)})
    if not labels:
        return figure
    layout = figure["layout"] | {"shapes": shapes, "annotations": labels, "margin": {"t": 40}}
    return figure | {"layout": layout}


def _state_band(timeline: Timeline, calendar: Calendar, index: int) -> list[Json]:
    day_start_s, day_end_s = calendar.edges_s[index : index + 2]
    today = timeline.take((timeline.end_s > day_start_s) & (timeline.start_s < day_end_s))
    runs = find_runs(np.ravel_multi_index((today.state, today.wear), (len(State), len(Wear))))
    start_s = np.maximum(today.start_s[runs.first], day_start_s)
    length_s = np.minimum(today.end_s[runs.stop - 1], day_end_s) - start_s
    states, wears = today.state[runs.first], today.wear[runs.first]
    starts = [calendar.clock(at_s) for at_s in start_s.tolist()]
    texts = [
        f"{formats.clock(start)} · {_state_name(state, wear)} · {formats.duration(seconds)}"
        for start, state, wear, seconds in zip(
            starts, states.tolist(), wears.tolist(), length_s.tolist(), strict=True
        )
    ]
    bars = []
    # Walking is drawn last, so that a walk narrower than a pixel is not painted over.
    for state, colour in reversed((colours.STATES | {State.NO_DATA: "#ffffff"}).items()):
        rows = np.flatnonzero(states == state).tolist()
        bars.append(
            {
                "type": "bar",
                "orientation": "h",
                "yaxis": "y2",
                "y": [0] * len(rows),
                "base": [_on_axis(starts[row], calendar) for row in rows],
                "x": np.rint(1000 * length_s[rows]).tolist(),
                "marker": {"color": colour},
                "hoverinfo": "text",
                "hovertext": [texts[row] for row in rows],
            }
        )
    return [bar for bar in bars if bar["x"]]


@remembered
def _state_name(state: int, wear: int) -> str:
    away: dict[int, str] = {
        Wear.SENSOR_OFF: _("Sensor off"),
        Wear.CHARGING: _("Sensor on its charger"),
        Wear.IN_POST: _("Sensor in the post"),
    }
    return away.get(wear, str(wording.STATES[State(state).key]))


def _walk_bubbles(calendar: Calendar, walks: Sequence[Walk], urls: Sequence[str]) -> Json:
    clocks = [calendar.clock(walk.elapsed_s) for walk in walks]
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [_on_axis(clock, calendar) for clock in clocks],
        "y": [walk.cadence_spm or round(60 * walk.steps / walk.duration_s) for walk in walks],
        "customdata": list(urls),
        "marker": {
            "size": [round(min(4 + 0.6 * walk.steps**0.5, 36), 1) for walk in walks],
            "color": [
                colours.STATES[State.RUNNING if 2 * w.running_steps > w.steps else State.WALKING]
                for w in walks
            ],
            "opacity": 0.6,
        },
        "hoverinfo": "text",
        "hovertext": [
            f"{formats.clock(clock)} · {formats.steps(walk.steps)}"
            for clock, walk in zip(clocks, walks, strict=True)
        ],
    }


def cadence_figure(strides: Strides) -> Json:
    time_s = strides.elapsed_s - strides.elapsed_s[0]
    line = _line(time_s, strides.cadence_spm) | {"line": {"color": colours.NEUTRAL, "width": 1}}
    return {
        "data": [line, *_stride_marks(strides, time_s, strides.cadence_spm)],
        "layout": _along_walk() | {"yaxis": _cadence_axis()},
    }


def signal_figure(signals: Sequence[Signal], strides: Strides, origin_s: float) -> Json:
    """Strides are marked on the swing where there is a gyroscope, or else on the acceleration."""
    swings = [(s.elapsed_s, s.swing_deg_s) for s in signals if s.swing_deg_s is not None]
    jolts = [(s.elapsed_s, s.acc_g) for s in signals]
    marked = swings or jolts
    known_s, known = map(np.concatenate, zip(*marked, strict=True))
    heights = np.interp(strides.elapsed_s, known_s, known)
    data = [_line(time_s - origin_s, values) for time_s, values in marked]
    axes = {"yaxis": _axis(_("Acceleration, g"))}
    if swings:
        data += [_line(time_s - origin_s, values) | {"yaxis": "y2"} for time_s, values in jolts]
        axes = {
            "yaxis": _axis(_("Swing, °/s"), domain=[0.4, 1]),
            "yaxis2": _axis(_("Acceleration, g"), domain=[0, 0.33]),
        }
    layout = _along_walk() | axes
    layout["xaxis"]["anchor"] = "y2" if swings else "y"
    marks = _stride_marks(strides, strides.elapsed_s - origin_s, heights)
    return {"data": [*data, *marks], "layout": layout}


def _stride_marks(strides: Strides, time_s: Floats, heights: Floats) -> list[Json]:
    marks = []
    for terrain in map(Terrain, np.unique(strides.terrain)):
        rows = strides.terrain == terrain
        name = str(wording.TERRAINS[terrain.key])
        marks.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "x": _rounded(time_s[rows]),
                "y": _rounded(heights[rows]),
                "marker": {"color": colours.TERRAIN[terrain.key], "size": 8},
                "hoverinfo": "text",
                "hovertext": [
                    f"{name} · {formats.cadence(spm)}" for spm in strides.cadence_spm[rows]
                ],
            }
        )
    return marks


def _line(time_s: Floats, values: Floats) -> Json:
    points = {"x": _rounded(time_s), "y": _rounded(values), "line": LINE}
    return points | {"type": "scatter", "mode": "lines", "showlegend": False, "hoverinfo": "skip"}


def _along_walk() -> Json:
    return {
        "showlegend": True,
        "hovermode": "closest",
        "dragmode": "zoom",
        "xaxis": {"title": {"text": _("Seconds from the first stride")}} | _zoomable(),
    }


def _zoomable() -> Json:
    return {"fixedrange": False, "zeroline": False}


def _cadence_axis() -> Json:
    return _axis(_("Steps a minute"), autorangeoptions={"include": ALWAYS_SHOWN_SPM})


def _axis(title: str, **settings: object) -> Json:
    return {"title": {"text": title}, "fixedrange": True, "automargin": True, **settings}


def _on_axis(clock: dt.time, calendar: Calendar) -> str:
    return f"{AXIS_DATES[clock.hour < calendar.start_hour]} {clock.isoformat()}"


def _rounded(values: Floats) -> list[float]:
    return np.round(values.astype(float), 3).tolist()
