"""How long each stride lasts, from the times of the swings around it."""

import numpy as np

from analytics.core.arrays import Floats

MAX_STRIDE_S = 3.0  # a longer wait between swings is a pause, and ends the bout
SWING_SHARE = 0.4  # of a stride, roughly; used only where one of the two cannot be measured
HESITATION = 1.5  # a wait this many times the one on the swing's other side is not a stride time


def stride_times_s(time_s: Floats) -> Floats:
    """The time to the next swing; before a stop or a hesitation, the time since the last.

    NaN for a swing with no neighbour.
    """
    waits_s = np.empty(len(time_s) + 1)
    waits_s[0] = waits_s[-1] = np.nan
    waits_s[1:-1] = time_s[1:] - time_s[:-1]
    waits_s[waits_s > MAX_STRIDE_S] = np.nan
    before_s, after_s = waits_s[:-1], waits_s[1:]
    return np.where(np.isnan(after_s) | (after_s > HESITATION * before_s), before_s, after_s)
