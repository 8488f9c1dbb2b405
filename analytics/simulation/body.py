"""The modelled leg.

The world's axes are forward, left and up. The shank's axes match them in upright standing, with
the origin at the ankle. A left leg is the mirror image of the right one described here.
"""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, Self

import numpy as np

# The rows of a pose: the ankle's position in metres, then angles in degrees.
FORWARD, LEFT, UP, HEADING, PITCH, ROLL, TWIST, KNEE = range(8)
POSE_ROWS = 8
POSITION = slice(FORWARD, UP + 1)
POSTURE = slice(PITCH, KNEE + 1)

SHANK_LENGTH_M = 0.42


class Posture(NamedTuple):
    """How the leg is held. Where it is and where it faces leave no trace in a still sensor."""

    pitch_deg: float = 0  # positive with the foot in front of the knee
    roll_deg: float = 0  # sideways lean
    twist_deg: float = 0  # about the shank's own length
    knee_deg: float = 0  # flexion: the thigh's pitch less the shank's


class Placement(Enum):
    """Each value is the usual height in metres: above the ankle, or for a thigh above the knee."""

    ANKLE = 0.08
    MID_SHANK = 0.22  # higher than the middle of a pylon, which the analysis assumes
    KNEE = 0.38
    THIGH = 0.2


@dataclass(frozen=True)
class Wearer:
    """Whose leg it is, and how they usually walk."""

    cadence_spm: float = 104
    stride_length_m: float = 1.3
    variability: float = 0.02  # coefficient of variation of stride time on level ground
    prosthetic_knee: bool = False  # stays straight in stance
    left_leg: bool = False
    style: int = 0  # each number is another person's way of moving; 0 is the average
    unsteadiness: float = 1  # scales how much the leg's path varies between strides
    sway: float = 1  # scales the shank's motion out of the plane of walking

    @classmethod
    def draw(cls, rng: np.random.Generator) -> Self:
        """Anyone from a slow household walker to a brisk one."""
        vigour = rng.random()
        return cls(
            cadence_spm=70 + 45 * vigour + rng.normal(0, 4),
            stride_length_m=(0.65 + 0.8 * vigour) * rng.lognormal(0, 0.08),
            variability=(0.04 - 0.025 * vigour) * rng.lognormal(0, 0.2),
            prosthetic_knee=rng.random() < 0.4,
            left_leg=rng.random() < 0.5,
            style=int(rng.integers(1, 2**31)),
        )
