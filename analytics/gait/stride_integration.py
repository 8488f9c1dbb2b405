"""Follow the ankle from one stance to the next, by integrating the sensor's motion.

1. Take the calmest moment of the stance before each swing, and of the one after it.
2. Between them, integrate the angular rate to an attitude, and the acceleration, so turned, twice.
3. In stance the shank turns about the ankle, so the sensor's velocity at both ends is the angular
   rate times its height. The mean acceleration, less the change in velocity, is then gravity.
4. Take gravity out, and split the ankle's travel into length across it and rise along it.

It needs a gyroscope, and a foot that lies flat and still in stance. It is the zero-velocity update
of foot-worn sensors, with step 3 in place of a velocity of zero.
"""

import math
from typing import NamedTuple

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.samples import GRAVITY_MPS2
from analytics.gait.moving_stretches import RATE_HZ, Stretch, ticks
from analytics.gait.smoothing import smooth
from analytics.gait.swings import Candidates
from analytics.gait.vectors import Vector, at, cross, dot, length, mix

# Travel is all but linear in the sensor's height: it is worked out at these two and kept as a line.
HEIGHTS_M = (0.1, 0.3)
MAX_STANCE_S = 1.2  # how far from a swing its stance is looked for; longer integration drifts
MIN_STANCE_S = 0.16  # of a stance that is cut short by the end of the recording
STANCE_EDGE = 0.2  # the share at each end of a stance in which the foot lands or lifts
CALM_REACH = ticks(0.1)
# The jolt that is as restless as 1 rad/s. Slow turning counts most: it makes a wrong height cheap.
JOLT_PER_RAD_S = 10.0
LEAN_RAD = math.radians(8)  # the usual angle between gravity's mean in walking and in standing


class Travel(NamedTuple):
    """The columns of `Swings` with the same names."""

    travel_m: Floats
    travel_per_height: Floats
    gravity_error_mps2: Floats
    turn_rad: Floats


def unmeasured_travel(count: int) -> Travel:
    pair, single = np.full((count, 2), np.nan), np.full(count, np.nan)
    return Travel(pair, pair, single, single)


def measure_travel(
    stretch: Stretch, gyro_rad_s: Floats, swings: Candidates, upright: Floats, forward: Floats
) -> Travel:
    """Integrate each stride. `upright` and `forward` have a row a swing."""
    acc, jolt, starts, ends = stretch.acc_mps2, stretch.jolt_mps2, swings.start, swings.end
    return Travel(*_integrate(acc, gyro_rad_s, jolt, starts, ends, upright, forward))


@compiled
def _stances(gyro_rad_s: Floats, jolt_mps2: Floats, starts: Integers, ends: Integers) -> Integers:
    """The calmest sample before and after each swing, or -1 where the stance was not recorded."""
    unrest: Floats = np.empty(len(jolt_mps2))
    for row in range(len(unrest)):
        unrest[row] = length(at(gyro_rad_s, row)) + jolt_mps2[row] / JOLT_PER_RAD_S
    unrest = smooth(unrest, CALM_REACH)
    longest, shortest = int(MAX_STANCE_S * RATE_HZ), int(MIN_STANCE_S * RATE_HZ)
    stances = np.full((len(starts), 2), -1)
    for swing in range(len(starts)):
        landed = ends[swing - 1] if swing else 0
        lifts = starts[swing + 1] if swing + 1 < len(starts) else len(unrest)
        before = max(landed, starts[swing] - longest), starts[swing]
        after = ends[swing], min(lifts, ends[swing] + longest)
        for side, (first, last) in enumerate((before, after)):
            if last - first >= shortest:
                edge = int(STANCE_EDGE * (last - first))
                calmest = first + edge
                for row in range(first + edge, last - edge):
                    calmest = row if unrest[row] < unrest[calmest] else calmest
                stances[swing, side] = calmest
    return stances


@compiled
def _integrate(
    acc: Floats,
    gyro: Floats,
    jolt: Floats,
    starts: Integers,
    ends: Integers,
    upright: Floats,
    forward: Floats,
) -> tuple[Floats, Floats, Floats, Floats]:
    """The fields of `Travel`."""
    stances = _stances(gyro, jolt, starts, ends)
    count, dt, (low_m, high_m) = len(stances), 1 / RATE_HZ, HEIGHTS_M
    travel_m, travel_per_height = np.full((count, 2), np.nan), np.full((count, 2), np.nan)
    gravity_error_mps2, turn_rad = np.full(count, np.nan), np.full(count, np.nan)
    for swing in range(count):
        first, last = stances[swing, 0], stances[swing, 1]
        if first < 0 or last < 0:
            continue
        # Everything is expressed in the sensor's axes as they lay at the first stance.
        w, q = 1.0, (0.0, 0.0, 0.0)
        gained = moved = (0.0, 0.0, 0.0)
        force = at(acc, first)
        for row in range(first + 1, last + 1):
            w, q = _turned(w, q, mix(at(gyro, row - 1), dt / 2, at(gyro, row), dt / 2))
            earlier, force = force, _rotate(w, q, at(acc, row))
            step = mix(earlier, dt / 2, force, dt / 2)
            moved = mix(moved, 1.0, mix(gained, 1.0, step, 0.5), dt)
            gained = mix(gained, 1.0, step, 1.0)
        time_s = (last - first) * dt
        shank = mix(at(upright, swing), math.cos(LEAN_RAD), at(forward, swing), math.sin(LEAN_RAD))
        sets_off = cross(at(gyro, first), shank)
        arrives = _rotate(w, q, cross(at(gyro, last), shank))
        leaned = mix(_rotate(w, q, shank), 1.0, shank, -1.0)
        per_height = mix(mix(sets_off, 1.0, arrives, 1.0), time_s / 2, leaned, -1.0)
        moved = mix(moved, 1.0, gained, -time_s / 2)
        for height_m in HEIGHTS_M:
            sped_up = mix(arrives, height_m, sets_off, -height_m)
            gravity = mix(gained, 1 / time_s, sped_up, -1 / time_s)
            travel = mix(moved, 1.0, per_height, height_m)
            size = max(length(gravity), 1e-6)
            rise_m = dot(travel, gravity) / size
            length_m = math.sqrt(max(dot(travel, travel) - rise_m * rise_m, 0.0))
            if height_m == low_m:
                travel_m[swing, 0], travel_m[swing, 1] = length_m, rise_m
        for part, at_high_m in enumerate((length_m, rise_m)):
            travel_per_height[swing, part] = (at_high_m - travel_m[swing, part]) / (high_m - low_m)
            travel_m[swing, part] -= low_m * travel_per_height[swing, part]
        gravity_error_mps2[swing] = size - GRAVITY_MPS2
        turn_rad[swing] = 2 * math.atan2(abs(dot(q, gravity)) / size, abs(w))
    return travel_m, travel_per_height, gravity_error_mps2, turn_rad


@compiled
def _turned(w: float, q: Vector, angle: Vector) -> tuple[float, Vector]:
    """The unit quaternion (w, q) after a small further turn."""
    squared = dot(angle, angle)
    cos, sin = 1 - squared / 8 + squared * squared / 384, 0.5 - squared / 48
    step = mix(mix(angle, w, cross(q, angle), 1.0), sin, q, cos)
    return w * cos - sin * dot(q, angle), step


@compiled
def _rotate(w: float, q: Vector, v: Vector) -> Vector:
    return mix(v, 1.0, cross(q, mix(cross(q, v), 1.0, v, w)), 2.0)
