"""Measure each swing's waveform, for the rules that say what kind of movement it is."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats
from analytics.core.compiled import compiled
from analytics.core.samples import GRAVITY_MPS2
from analytics.gait.swings import FORWARD, PITCH, UPRIGHT, WAVEFORM_POINTS
from analytics.gait.vectors import TINY

NEIGHBOURS, NEIGHBOURS_WITHIN_S = 2, 6.0  # on each side
FIRST_ROUGH_HARMONIC = 3  # roughness is the acceleration from this harmonic of the stride up
CALM_POINTS = 6  # of the waveform: about as long as a foot lies flat
TIMING_ERRORS = np.linspace(-0.05, 0.05, 5)  # between two swings, as shares of a stride
HARMONIC_COUNT = WAVEFORM_POINTS // 2

_HARMONICS = np.arange(1, HARMONIC_COUNT + 1)
_PHASES = 2 * np.pi * np.outer(np.arange(WAVEFORM_POINTS), _HARMONICS) / WAVEFORM_POINTS
_TO_HARMONICS = np.exp(-1j * _PHASES) * (2**0.5 / WAVEFORM_POINTS)
_SHIFTS = np.exp(2j * np.pi * np.outer(TIMING_ERRORS, _HARMONICS))


@dataclass(frozen=True, eq=False)
class SwingMeasures:
    """A value a swing: the median with its neighbours, so that one odd stride changes nothing.

    Shares are of the variance of the forward and upright acceleration.
    """

    stride_s: Floats
    motion_mps2: Floats  # the root of that variance
    rough_mps2: Floats
    rough_share: Floats
    repeated_rough_share: Floats  # the roughness that the next swing has too, as a landing's is
    once_a_stride_share: Floats  # the first harmonic's
    once_a_stride_lift: Floats  # the first harmonic's share of the upright variance alone
    smoothness: Floats  # the first harmonic's share of the pitch rate, less the rough share
    surge_m: Floats  # how much the forward speed varies, times the stride time
    unrest_mps2: Floats  # the departure from 1 g in the calmest part
    evenness: Floats  # the change from point to point in the calmest part, over the stride's
    resemblance: Floats  # the correlation with the next swing


def harmonics(waveform: Floats) -> NDArray[np.complex128]:
    """The shape is (swings, channels, harmonics from the first). Each one's size is its RMS."""
    channels = np.ascontiguousarray(waveform.transpose(0, 2, 1), float)
    parts = channels.reshape(-1, WAVEFORM_POINTS) @ _TO_HARMONICS.view(float)
    return parts.view(complex).reshape(*channels.shape[:2], HARMONIC_COUNT)


def measure_swings(time_s: Floats, duration_s: Floats, waveform: Floats) -> SwingMeasures:
    """Measure consecutive swings. `waveform` is that of `Swings`."""
    waveform = waveform.astype(float)
    waveform[np.isnan(waveform)] = 0
    return SwingMeasures(*_measure(time_s, duration_s, waveform, harmonics(waveform)))


@compiled
def _measure(
    time_s: Floats, duration_s: Floats, waveform: Floats, spectra: NDArray[np.complex128]
) -> Floats:
    """A row for each field of `SwingMeasures`, and a column a swing."""
    count = len(waveform)
    measures, scratch = np.empty((12, count)), np.empty((2, WAVEFORM_POINTS))
    for swing in range(count):
        own, following = spectra[swing], spectra[swing + 1 if swing + 1 < count else count - 2]
        variance, rough = _variance(own, 1) + TINY, _variance(own, FIRST_ROUGH_HARMONIC)
        pitch = upright = speed = forward_shared = upright_shared = 0.0
        for index in range(HARMONIC_COUNT):
            pitch += _power(own[PITCH, index])
            upright += _power(own[UPRIGHT, index])
            speed += _power(own[FORWARD, index]) / ((index + 1) * (index + 1))
            forward_shared += (own[FORWARD, index] * following[FORWARD, index].conjugate()).real
            upright_shared += (own[UPRIGHT, index] * following[UPRIGHT, index].conjugate()).real
        # Without a gyroscope, forward can be mistaken for backward from one swing to the next.
        shared = abs(forward_shared) + upright_shared
        unrest_mps2, evenness = _calmest_part(waveform[swing], scratch[0], scratch[1])
        values = (
            np.float64(duration_s[swing]),
            math.sqrt(variance),
            math.sqrt(rough),
            rough / variance,
            _repeated_roughness(own, following) / variance,
            (_power(own[FORWARD, 0]) + _power(own[UPRIGHT, 0])) / variance,
            _power(own[UPRIGHT, 0]) / (upright + TINY),
            _power(own[PITCH, 0]) / (pitch + TINY) - rough / variance,
            math.sqrt(speed) * (duration_s[swing] * duration_s[swing]) / (2 * math.pi),
            unrest_mps2,
            evenness,
            shared / math.sqrt(variance * (_variance(following, 1) + TINY)),
        )
        for measure, value in enumerate(values):
            measures[measure, swing] = value
    return _local_medians(time_s, measures)


@compiled
def _power(harmonic: complex) -> float:
    return harmonic.real * harmonic.real + harmonic.imag * harmonic.imag


@compiled
def _variance(spectrum: NDArray[np.complex128], first_harmonic: int) -> float:
    """Of the forward and upright acceleration, from that harmonic up."""
    total = 0.0
    for index in range(first_harmonic - 1, HARMONIC_COUNT):
        total += _power(spectrum[FORWARD, index]) + _power(spectrum[UPRIGHT, index])
    return total


@compiled
def _repeated_roughness(own: NDArray[np.complex128], following: NDArray[np.complex128]) -> float:
    """The variance that two swings' roughness shares, at the best of `TIMING_ERRORS`."""
    best = -math.inf
    for error in range(len(_SHIFTS)):
        total = 0.0
        for index in range(FIRST_ROUGH_HARMONIC - 1, HARMONIC_COUNT):
            shared = own[FORWARD, index] * following[FORWARD, index].conjugate()
            shared += own[UPRIGHT, index] * following[UPRIGHT, index].conjugate()
            total += (shared * _SHIFTS[error, index]).real
        best = max(best, total)
    return best


@compiled
def _calmest_part(waveform: Floats, departure: Floats, change: Floats) -> tuple[float, float]:
    """One swing's `unrest_mps2` and `evenness`. The last two arrays are room to work in."""
    mean_change = 0.0
    for point in range(WAVEFORM_POINTS):
        forward, upright = waveform[point, FORWARD], waveform[point, UPRIGHT]
        departure[point] = abs(math.sqrt(forward * forward + upright * upright) - GRAVITY_MPS2)
        forward -= waveform[point - 1, FORWARD]
        upright -= waveform[point - 1, UPRIGHT]
        change[point] = forward * forward + upright * upright
        mean_change += change[point] / WAVEFORM_POINTS
    return _least_mean(departure), math.sqrt(_least_mean(change) / (mean_change + TINY))


@compiled
def _least_mean(values: Floats) -> float:
    """Over any `CALM_POINTS` in a row, going round from the stride's end to its start."""
    least = math.inf
    for last in range(WAVEFORM_POINTS):
        total = 0.0
        for back in range(CALM_POINTS):
            total += values[last - back]
        least = min(least, total / CALM_POINTS)
    return least


@compiled
def _local_medians(time_s: Floats, measures: Floats) -> Floats:
    """`measures` has a column a swing."""
    medians, ranked = np.empty(measures.shape), np.empty(2 * NEIGHBOURS + 1)
    for swing in range(len(time_s)):
        first, last = max(swing - NEIGHBOURS, 0), min(swing + NEIGHBOURS + 1, len(time_s))
        for measure in range(len(measures)):
            count = 0
            for other in range(first, last):
                if abs(time_s[other] - time_s[swing]) <= NEIGHBOURS_WITHIN_S:
                    place = count
                    while place and ranked[place - 1] > measures[measure, other]:
                        ranked[place] = ranked[place - 1]
                        place -= 1
                    ranked[place] = measures[measure, other]
                    count += 1
            medians[measure, swing] = (ranked[(count - 1) // 2] + ranked[count // 2]) / 2
    return medians
