"""Find an accelerometer's gain and offset from its still moments, in which it must read 1 g.

1. Average the still moments by direction, so that a night in one position counts only once.
2. Fit a gain and an offset to each axis that put those averages on the unit sphere.
3. Keep the fit only if the directions determine all six numbers, and it explains the readings.

The idea is that of van Hees and others (2014), which GGIR and actipy use, and so are the limits of
13 mg for stillness and 10 mg for the remaining error. They ask for readings beyond 0.3 g on both
sides of every axis. Here the test is how far noise could move the fit, which also holds for a
sensor that is mounted askew. Temperature is not used.
"""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import GRAVITY_MPS2, Block
from analytics.core.translation import gettext, gettext_noop, join_sentences
from analytics.readers.recording import AccelerometerCalibration

MAX_STILL_G = 0.013  # the standard deviation of each axis within a moment
REST_RANGE_G = (0.7, 1.3)  # anything else is a wrong unit or a stuck sensor, not a calibration
CELLS_PER_G = 4  # directions within about 15 degrees of each other count as one
CELLS_PER_AXIS = 2 * CELLS_PER_G + 1

FIT_ROUNDS = 8
MAX_NOISE_GAIN = 2.0  # from a direction's error to a fitted number's; a cube's faces give 0.7
MAX_REMAINING_G = 0.01
MIN_CORRECTED_G = 0.02  # less is not worth reading the file again
MAX_CORRECTED_G = 0.25
MOMENTS_PER_TRY = 5_000  # the first fit that holds is kept, so that little is read twice

MIN_REPORTED_G = 0.03
MIN_REPORTED_MOMENTS = 3  # one or two may be a lift, or a car on a bend
UNCALIBRATED = gettext_noop(
    "Its still moments were not enough to calibrate it. Next time, rest the sensor on each of its "
    "six sides for 30 seconds while it records."
)


class StillMoments:
    """Running totals of the still moments, by direction."""

    def __init__(self) -> None:
        self.calibration: AccelerometerCalibration | None = None
        self._seen = 0
        self._totals = np.zeros((CELLS_PER_AXIS**3, 5))  # x, y, z, size, count

    def add(self, acc_mps2: Floats) -> None:
        """The shape is (samples in a moment, moments, 3)."""
        while acc_mps2.shape[1] and self.calibration is None:
            room = MOMENTS_PER_TRY - self._seen % MOMENTS_PER_TRY
            taken, acc_mps2 = acc_mps2[:, :room], acc_mps2[:, room:]
            self._add_still(taken)
            self._seen += taken.shape[1]
            if self._seen % MOMENTS_PER_TRY == 0:
                self.try_to_calibrate()

    def try_to_calibrate(self) -> None:
        self.calibration = self.calibration or fit_to_sphere(self._directions()[0])

    def warnings(self) -> list[str]:
        if self.calibration:
            return [
                gettext(
                    "Its accelerometer was up to {error:.0%} off, and was calibrated on its still "
                    "moments.",
                    error=_largest_error_g(self.calibration),
                )
            ]
        points_g, counts = self._directions()
        sizes_g = np.linalg.norm(points_g, axis=1)
        sizes_g = sizes_g[counts >= min(MIN_REPORTED_MOMENTS, counts.max(initial=0))]
        worst_g = max(sizes_g.tolist(), key=lambda size_g: abs(size_g - 1), default=1.0)
        return [uncalibrated_warning(worst_g)] if abs(worst_g - 1) >= MIN_REPORTED_G else []

    def _add_still(self, acc_mps2: Floats) -> None:
        means_mps2 = acc_mps2.mean(axis=0, keepdims=True)
        x, y, z = (acc_mps2.std(axis=0, mean=means_mps2) < MAX_STILL_G * GRAVITY_MPS2).T
        means_g = means_mps2[0].compress(x & y & z, axis=0).astype(float) / GRAVITY_MPS2
        sizes_g = np.sqrt(np.einsum("ij,ij->i", means_g, means_g))
        at_rest = (sizes_g > REST_RANGE_G[0]) & (sizes_g < REST_RANGE_G[1])
        means_g, sizes_g = means_g.compress(at_rest, axis=0), sizes_g[at_rest]
        places = np.rint(CELLS_PER_G * means_g / sizes_g[:, None]).astype(int) + CELLS_PER_G
        cells = np.ravel_multi_index(tuple(places.T), (CELLS_PER_AXIS,) * 3)
        for total, values in zip(self._totals.T, (*means_g.T, sizes_g, None), strict=True):
            total += np.bincount(cells, values, len(total))

    def _directions(self) -> tuple[Floats, Floats]:
        """Each direction's mean reading, in g, and its number of moments."""
        totals = self._totals[self._totals[:, 4] > 0]
        sums_g, sizes_g, counts = totals[:, :3], totals[:, 3], totals[:, 4]
        # The mean of points on a sphere lies inside it, so the size is averaged apart.
        return sums_g * (sizes_g / counts / np.linalg.norm(sums_g, axis=1))[:, None], counts


def fit_to_sphere(points_g: Floats) -> AccelerometerCalibration | None:
    """Fit by Gauss-Newton. None if the points cannot settle it, or need no correction."""
    scale, offset_g = np.ones(3), np.zeros(3)
    if len(points_g) < len(scale) + len(offset_g):
        return None
    for _ in range(FIT_ROUNDS):
        corrected_g = points_g * scale + offset_g
        sizes_g = np.linalg.norm(corrected_g, axis=1)
        outward = corrected_g / sizes_g[:, None]
        slopes = np.hstack([outward * points_g, outward])
        step, _, _, singular_values = np.linalg.lstsq(slopes, 1 - sizes_g)
        if singular_values.min() * MAX_NOISE_GAIN < 1:
            return None
        scale, offset_g = scale + step[:3], offset_g + step[3:]
    fit = AccelerometerCalibration(
        scale=tuple(scale.round(4).tolist()), offset_g=tuple(offset_g.round(4).tolist())
    )
    holds = np.sqrt(np.mean((sizes_g - 1) ** 2)) <= MAX_REMAINING_G
    return fit if holds and MIN_CORRECTED_G <= _largest_error_g(fit) <= MAX_CORRECTED_G else None


def calibrate(block: Block, fit: AccelerometerCalibration) -> Block:
    offset_mps2 = (GRAVITY_MPS2 * np.array(fit.offset_g)).astype(np.float32)
    return replace(block, acc_mps2=block.acc_mps2 * np.array(fit.scale, np.float32) + offset_mps2)


def uncalibrated_warning(gravity_g: float) -> str:
    finding = gettext(
        "Its accelerometer reads gravity as {gravity:.2f} g, so distances and speeds may be about "
        "{error:.0%} off.",
        gravity=gravity_g,
        error=abs(gravity_g - 1),
    )
    return join_sentences([finding, gettext(UNCALIBRATED)])


def is_uncalibrated_warning(warning: str) -> bool:
    return warning.endswith(gettext(UNCALIBRATED))


def _largest_error_g(fit: AccelerometerCalibration) -> float:
    return float((np.abs(np.subtract(fit.scale, 1)) + np.abs(fit.offset_g)).max())
