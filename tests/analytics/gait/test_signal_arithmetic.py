"""The compiled loops give what plain numpy does."""

import numpy as np
import pytest

from analytics.gait.smoothing import smooth
from analytics.gait.swing_measures import harmonics
from analytics.gait.swings import WAVEFORM_POINTS


@pytest.mark.parametrize("shape", [(1,), (4,), (7, 3), (8, 3), (50, 3)])
def test_smoothing_is_a_moving_mean_taken_twice_that_shortens_at_the_ends(shape):
    signal = np.random.default_rng(0).normal(size=shape)
    rows = np.arange(len(signal))
    near = np.abs(rows[:, None] - rows) <= 3
    mean = near / near.sum(axis=1, keepdims=True)

    np.testing.assert_allclose(smooth(signal, 3), mean @ mean @ signal, atol=1e-12)


def test_harmonics_are_those_of_the_fourier_transform():
    waveform = np.random.default_rng(0).normal(size=(4, WAVEFORM_POINTS, 3))
    spectrum = np.fft.rfft(waveform, axis=1)[:, 1:] * 2**0.5 / WAVEFORM_POINTS

    np.testing.assert_allclose(harmonics(waveform), spectrum.transpose(0, 2, 1), atol=1e-12)
