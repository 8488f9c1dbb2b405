"""Find rides on a bicycle, whose pedal strokes a rough road can make look like steps.

1. Mark the plain pedal strokes. A pedal lifts the leg once a turn, and the road's jolts differ
   each time. A step lifts it twice, and lands in the same way every time.
2. Mark the plain steps, by the same measure or by their calm stance.
3. Cut the swings at each plain walk and each long pause. A piece with many strokes is a ride, and
   nothing in it near the strokes is a step: a rider who stands on the pedals moves as if on
   stairs, but cannot reach any without walking.

It works on the shank and the thigh, with or without a gyroscope. The method is Kstride's own.
"""

from typing import TYPE_CHECKING

import numpy as np

from analytics.core.arrays import Flags, Floats, Integers
from analytics.gait.swings import SwingKind, Swings

if TYPE_CHECKING:  # the site imports this through `bouts`, and must not load numba for it
    from analytics.gait.swing_measures import SwingMeasures

# The likeness to pedalling is about 0.65 on a bicycle, 0 on stairs and -0.5 on level ground.
LANDING_WEIGHT = 2.0
MIN_STROKE_LIKENESS = 0.55
MAX_PLAIN_STEP_LIKENESS = -0.3
MAX_STANCE_UNREST_MPS2 = 0.5  # a leg that rests in every cycle is walking, however it does so
MIN_STROKE_LIFT = 0.2  # a leg that only swings to and fro has none
MIN_STROKE_UNREST_MPS2 = 0.7  # a slow climber's leg also rises once a stride, but then rests
# Hard pedalling has corners of its own, but lifts the leg further, and never rests.
MIN_HARD_STROKE_LIKENESS = 0.25
MIN_HARD_STROKE_LIFT = 0.45
MIN_HARD_STROKE_UNREST_MPS2 = 1.5

MAX_STOP_S = 120  # at a junction, or freewheeling
MIN_STROKES = 20
MIN_STROKE_SHARE = 0.4  # of a ride's swings; real rides have 0.7 or more
MOUNTING_S = 60  # setting off, and the last push, are often done standing on the pedals
MIN_PLAIN_WALK_STRIDES = 5  # fewer occur by chance within a ride
MAX_FREEWHEEL_S = 30  # a longer wait between strokes is not time spent cycling


def sort_swings(swings: "SwingMeasures", stepping: Flags, running: Flags) -> Integers:
    """Each swing's `SwingKind`."""
    once_a_stride = (swings.once_a_stride_share + swings.once_a_stride_lift) / 2
    likeness = once_a_stride - LANDING_WEIGHT * swings.repeated_rough_share
    lift, unrest_mps2 = swings.once_a_stride_lift, swings.unrest_mps2
    gentle = (lift > MIN_STROKE_LIFT) & (unrest_mps2 > MIN_STROKE_UNREST_MPS2)
    hard = (lift > MIN_HARD_STROKE_LIFT) & (unrest_mps2 > MIN_HARD_STROKE_UNREST_MPS2)
    stroke = gentle & (likeness > MIN_STROKE_LIKENESS)
    stroke |= hard & (likeness > MIN_HARD_STROKE_LIKENESS)
    stroke &= ~running  # running up stairs is as smooth
    plain = (running & (lift < MIN_STROKE_LIFT)) | (likeness < MAX_PLAIN_STEP_LIKENESS)
    plain |= unrest_mps2 < MAX_STANCE_UNREST_MPS2
    kind = np.full(len(stepping), SwingKind.NEITHER.value, np.int8)
    kind[stepping] = SwingKind.STEP.value
    kind[stepping & plain] = SwingKind.PLAIN_STEP.value
    kind[stroke] = SwingKind.STROKE.value
    kind[stepping & stroke] = SwingKind.STEP_OR_STROKE.value
    return kind


def find_rides(swings: Swings) -> Flags:
    """The swings that were made on a bicycle."""
    time_s, plain = swings.time_s, swings.kind == SwingKind.PLAIN_STEP
    stroke = np.isin(swings.kind, (SwingKind.STROKE, SwingKind.STEP_OR_STROKE))
    run = np.cumsum(~plain)
    walking = plain & (np.bincount(run, plain)[run] >= MIN_PLAIN_WALK_STRIDES)
    piece = np.cumsum(walking | (np.diff(time_s, prepend=-np.inf) > MAX_STOP_S))
    riding = np.zeros(len(swings), np.bool_)
    for number in np.flatnonzero(np.bincount(piece[stroke]) >= MIN_STROKES):
        rows = slice(*np.searchsorted(piece, (number, number + 1)))
        first_s, last_s = time_s[rows][stroke[rows]][[0, -1]]
        within = (time_s[rows] >= first_s - MOUNTING_S) & (time_s[rows] <= last_s + MOUNTING_S)
        if stroke[rows][within].mean() >= MIN_STROKE_SHARE:
            riding[rows] = within & ~walking[rows]
    return riding


def cycling_spans_s(swings: Swings) -> Floats:
    """The start and end of each stretch of cycling, freewheeling included, a row each."""
    time_s = swings.time_s[find_rides(swings)]
    starts = np.diff(time_s, prepend=-np.inf) > MAX_FREEWHEEL_S
    ends = np.diff(time_s, append=np.inf) > MAX_FREEWHEEL_S
    return np.column_stack([time_s[starts], time_s[ends]])
