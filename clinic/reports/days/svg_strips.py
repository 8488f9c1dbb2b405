"""The small drawings that repeat down a page, as SVG: a day's states and a walk's course."""

from dataclasses import dataclass

import numpy as np

from analytics.core import DAY_S, HOUR_S, MINUTE_S, Floats, Terrain
from analytics.results import Strides, Timeline, find_runs
from analytics.summary import Calendar
from clinic.reports.presentation import colours

SLOT_S = 10 * MINUTE_S
SLOTS = DAY_S // SLOT_S
SIZE = 100  # a drawing's height, and a walk's width
WALK_CADENCES_SPM = (40, 180)  # one scale, so that walks can be compared
WALK_POINTS = 60


@dataclass(frozen=True)
class Shape:
    colour: str
    path: str


@dataclass(frozen=True)
class Course:
    cadence: str  # a polyline's points
    ground: list[Shape]


def day_strips(timeline: Timeline, calendar: Calendar) -> list[list[Shape]]:
    """Each ten minutes of the wall clock is a stack of its states, so a short walk still shows."""
    lengths_s = timeline.end_s - timeline.start_s
    so_far_s = [np.r_[0, np.cumsum(lengths_s * (timeline.state == s))] for s in colours.STATES]
    known_s = np.r_[0, timeline.end_s]
    strips = []
    for day in range(len(calendar)):
        edges_s = np.arange(calendar.edges_s[day], calendar.edges_s[day + 1] + 1, SLOT_S)
        seconds = np.array([np.diff(np.interp(edges_s, known_s, each)) for each in so_far_s])
        strips.append(_stack(_on_wall_clock(seconds / SLOT_S, edges_s, calendar)))
    return strips


def _on_wall_clock(shares: Floats, edges_s: Floats, calendar: Calendar) -> Floats:
    """An hour that the clocks skip is blank, and one that they repeat is the mean of the two."""
    if shares.shape[1] == SLOTS:
        return shares
    clocks = [calendar.clock(start_s + SLOT_S / 2) for start_s in edges_s[:-1]]
    slots = np.array([(at.hour * HOUR_S + at.minute * MINUTE_S) // SLOT_S for at in clocks])
    slots = (slots - calendar.start_hour * HOUR_S // SLOT_S) % SLOTS
    totals = np.array([np.bincount(slots, row, SLOTS) for row in shares])
    return totals / np.maximum(np.bincount(slots, minlength=SLOTS), 1)


def _stack(shares: Floats) -> list[Shape]:
    """Tallest first, so that each shape is partly painted over by the next."""
    tops = SIZE - np.rint(SIZE * shares.cumsum(axis=0)).astype(int)
    shapes = []
    for colour, share, top in zip(colours.STATES.values(), shares, tops, strict=True):
        if share.any():
            steps = "".join(f"H{x}V{top[x]}" for x in np.flatnonzero(np.diff(top, prepend=SIZE)))
            shapes.append(Shape(colour, f"M0 {SIZE}{steps}H{SLOTS}V{SIZE}Z"))
    return shapes[::-1]


def walk_course(strides: Strides) -> Course:
    count = min(len(strides), WALK_POINTS)
    sizes = len(strides) // count + (np.arange(count) < len(strides) % count)
    means_spm = np.add.reduceat(strides.cadence_spm, np.cumsum(sizes) - sizes) / sizes
    heights = np.interp(means_spm, WALK_CADENCES_SPM, (SIZE, 0)).tolist()
    across = np.linspace(0, SIZE, count).tolist()
    runs, width = find_runs(strides.terrain), SIZE / len(strides)
    return Course(
        " ".join(f"{x:.1f},{y:.0f}" for x, y in zip(across, heights, strict=True)),
        [
            Shape(
                colours.TERRAIN[Terrain(strides.terrain[first]).key],
                f"M{first * width:.2f} 0H{stop * width:.2f}",
            )
            for first, stop in zip(runs.first.tolist(), runs.stop.tolist(), strict=True)
        ],
    )
