"""Judge where the sensor sits, and whether it stays there."""

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.translation import gettext
from analytics.gait.swings import Swings
from analytics.gait.vectors import TINY
from analytics.sensor_check.counted_walk import in_longest_walk
from analytics.sensor_check.verdict import CheckItem
from analytics.thigh.recognising import MIN_STRIDES, looks_like_thigh

STRIDES_COMPARED = 10  # a median over this many outlasts a turn in the corridor
MAX_TURN_DEG = 20  # firmly strapped sensors reached 7 in a minute's walk


def judge_placement(walked: Swings, bout: Integers) -> CheckItem:
    if len(walked) < MIN_STRIDES:
        return CheckItem(
            id="placement",
            status="not_judged",
            finding=gettext("The walk was too short to tell a shank from a thigh."),
            advice=gettext("Record a minute of walking."),
        )
    if looks_like_thigh(walked, bout):
        return CheckItem(
            id="placement",
            status="fail",
            finding=gettext("The walking looks as if the sensor was on the thigh."),
            advice=gettext("Fix it to the pylon, below the knee."),
        )
    finding = gettext("The walking shows no sign that the sensor was on the thigh.")
    return CheckItem(id="placement", status="pass", finding=finding)


def judge_looseness(walked: Swings, bout: Integers) -> CheckItem:
    """Fail a sensor that turns on the leg within a walk. None passes: a rattle does not show."""
    turn_deg = largest_turn_deg(walked, bout)
    if turn_deg is None:
        finding = gettext("Only an unbroken walk with a gyroscope can show a sensor slipping.")
    elif turn_deg <= MAX_TURN_DEG:
        finding = gettext("The sensor did not slip round the leg, but a rattle would not show.")
    else:
        return CheckItem(
            id="looseness",
            status="fail",
            finding=gettext("The sensor turned by about {turn:.0f}° on the leg.", turn=turn_deg),
            advice=gettext("Fix it so that it cannot turn or slide."),
        )
    advice = gettext("Try to move it by hand.")
    return CheckItem(id="looseness", status="not_judged", finding=finding, advice=advice)


def largest_turn_deg(walked: Swings, bout: Integers) -> float | None:
    """How far the knee's axis, as the sensor sees it, moves between parts of the longest walk.

    That axis is the same on any ground, so it moves only if the sensor does.
    """
    rows = np.flatnonzero(in_longest_walk(bout) & walked.has_gyroscope)
    if len(rows) < 2 * STRIDES_COMPARED:
        return None
    across = np.cross(walked.forward[rows].astype(float), walked.upright[rows].astype(float))
    parts = np.array_split(across, len(rows) // STRIDES_COMPARED)
    axes = np.array([np.median(part, axis=0) for part in parts])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True) + TINY
    return float(np.degrees(np.arccos(np.clip((axes @ axes.T).min(), -1, 1))))
