"""The modelled leg against measured joint angles (Hood 2020; controls from Fukuchi 2018)."""

import numpy as np
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
from scipy.integrate import cumulative_trapezoid

from analytics.simulation.body import Placement, Wearer
from analytics.simulation.recording import SimulatedRecording
from analytics.simulation.script import Walk
from analytics.simulation.sensor import Sensor

WEARERS = {
    "prosthetic": Wearer(cadence_spm=87, stride_length_m=1.1, prosthetic_knee=True),  # 0.8 m/s
    "control": Wearer(cadence_spm=110, stride_length_m=1.35),
}
EARLY_STANCE = slice(5, 30)  # percent of the cycle


def measured_deg(shared, limb):
    table = pq.read_table(shared / "datasets/hood_curves/curves.parquet")
    table = table.filter((pc.field("limb") == limb) & (pc.field("cycle_pct") < 100))
    means = table.group_by("cycle_pct").aggregate([("shank_deg", "mean"), ("knee_deg", "mean")])
    means = means.sort_by("cycle_pct")
    return means["shank_deg_mean"].to_numpy(), means["knee_deg_mean"].to_numpy()


def simulated_pitch_deg(wearer, placement):
    """A segment's mean cycle from mid-swing, as its virtual sensor gives it."""
    sensor = Sensor(placement=placement, mounting_deg=(0, 0, 0), flaws=0)
    recording = SimulatedRecording([Walk(strides=12)], wearer, sensor)
    samples, swings_s = recording.samples, recording.truth.strides.elapsed_s[1:-1]
    x, _, z = samples.acc_mps2[:5].mean(axis=0)
    turned = cumulative_trapezoid(-samples.gyro_rad_s[:, 1], samples.time_s, initial=0)
    cycles_s = np.linspace(swings_s[:-1], swings_s[1:], 100, endpoint=False)
    return np.degrees(np.arctan2(x, z) + np.interp(cycles_s, samples.time_s, turned)).mean(axis=1)


@pytest.mark.parametrize("limb", WEARERS)
def test_the_shank_and_knee_follow_the_measured_curves(shared, limb):
    real_shank, real_knee = measured_deg(shared, limb)
    shank = simulated_pitch_deg(WEARERS[limb], Placement.MID_SHANK)
    knee = simulated_pitch_deg(WEARERS[limb], Placement.THIGH) - shank
    shift = min(range(100), key=lambda shift: np.std(np.roll(shank, shift) - real_shank))
    shank, knee = np.roll(shank, shift), np.roll(knee, shift)

    assert np.ptp(shank) == pytest.approx(np.ptp(real_shank), abs=4)
    assert np.sqrt(np.mean((shank - real_shank) ** 2)) < 4
    assert np.sqrt(np.mean((knee - real_knee) ** 2)) < 5
    assert knee[EARLY_STANCE].max() == pytest.approx(real_knee[EARLY_STANCE].max(), abs=4)
