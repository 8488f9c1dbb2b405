"""Drop the repeated movements that are not steps, and tell running from walking.

A step lands and bears weight, which puts corners in the signal. A dangling leg draws a smooth
curve, and a tapping foot or a car's floor goes nowhere. Vibration has corners, but never lets up
and never repeats. `pedalling` deals with a bicycle on a rough road.
"""

import numpy as np

from analytics.core.arrays import Flags, Floats
from analytics.gait.swing_measures import SwingMeasures

MIN_ROUGH_MPS2 = 0.45  # the softest real walking has over 1
MIN_ROUGH_SHARE = 0.05  # real walking has over 0.2, and running over 0.15
MIN_SURGE_M = 0.05  # a severe shuffle has 0.09
MAX_SMOOTHNESS = 0.72  # real gait stays under 0.5, and pedalling is near 0.9
# Without a gyroscope that is unknown, so a stride must plainly go somewhere, and either be plainly
# rough or have a plain stance.
PLAIN_SURGE_M = 0.11
PLAIN_ROUGH_SHARE = 0.11
PLAIN_STANCE_MPS2 = 0.3

# Random shaking looks like a few strides now and then, by chance, so it is judged over longer.
VIBRATION_REACH_S = 20
MIN_VIBRATION_EVENNESS = 0.5  # it has about 0.67; walking, with its calm stance, about 0.3
STRONG_MOTION_MPS2 = 3.5  # rare in vibration, and usual in hurrying down stairs
MIN_STRONG_VIBRATION_EVENNESS = 0.6
MIN_EVENNESS_OVER_RESEMBLANCE = 0.25  # its swings resemble each other by 0.15; strides, by 0.9
MIN_VIBRATION_UNREST = 0.15  # as a share of the motion: it has 0.3, and a shuffle under 0.1

# A walker's foot lies flat and calm for part of each stride; a runner's never does.
MAX_RUNNING_STRIDE_S = 0.92
MIN_RUNNING_UNREST_MPS2 = 2.0
MIN_RUNNING_MOTION_MPS2 = 8.0  # sets running apart from hurrying down stairs


def find_steps(time_s: Floats, swings: SwingMeasures, has_gyroscope: bool) -> Flags:
    """The swings that land and bear weight."""
    stepping = (swings.rough_mps2 >= MIN_ROUGH_MPS2) & (swings.rough_share >= MIN_ROUGH_SHARE)
    if has_gyroscope:
        stepping &= (swings.surge_m >= MIN_SURGE_M) & (swings.smoothness <= MAX_SMOOTHNESS)
    else:
        has_stance = swings.unrest_mps2 <= PLAIN_STANCE_MPS2
        stepping &= swings.surge_m >= PLAIN_SURGE_M
        stepping &= (swings.rough_share >= PLAIN_ROUGH_SHARE) | has_stance
    return stepping & ~_in_vibration(time_s, swings)


def find_running(swings: SwingMeasures) -> Flags:
    """The swings that are quick and strong, and have no calm stance."""
    return (
        (swings.stride_s <= MAX_RUNNING_STRIDE_S)
        & (swings.unrest_mps2 >= MIN_RUNNING_UNREST_MPS2)
        & (swings.motion_mps2 >= MIN_RUNNING_MOTION_MPS2)
    )


def _in_vibration(time_s: Floats, swings: SwingMeasures) -> Flags:
    evenness, motion_mps2, resemblance, unrest = _means_around(
        time_s,
        np.array(
            [
                swings.evenness,
                swings.motion_mps2,
                swings.resemblance,
                swings.unrest_mps2 / swings.motion_mps2,
            ]
        ),
    )
    is_strong = motion_mps2 > STRONG_MOTION_MPS2
    return (
        (evenness > np.where(is_strong, MIN_STRONG_VIBRATION_EVENNESS, MIN_VIBRATION_EVENNESS))
        & (evenness - resemblance > MIN_EVENNESS_OVER_RESEMBLANCE)
        & (unrest > MIN_VIBRATION_UNREST)
        & (motion_mps2 < MIN_RUNNING_MOTION_MPS2)
    )


def _means_around(time_s: Floats, measures: Floats) -> Floats:
    """`measures` has a column a swing."""
    first = time_s.searchsorted(time_s - VIBRATION_REACH_S)
    stop = time_s.searchsorted(time_s + VIBRATION_REACH_S, side="right")
    totals = np.zeros((len(measures), len(time_s) + 1))
    measures.cumsum(axis=1, out=totals[:, 1:])
    return (totals.take(stop, axis=1) - totals.take(first, axis=1)) / (stop - first)
