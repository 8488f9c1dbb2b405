"""The numbers that describe a stride to the walking-aid network."""

import numpy as np

from analytics.arrays import Floats
from analytics.gait.swings import Swings

AID_FEATURE_COUNT = 2


def aid_features(swings: Swings) -> Floats:
    return np.column_stack([np.log(swings.duration_s), swings.swing_s / swings.duration_s])
