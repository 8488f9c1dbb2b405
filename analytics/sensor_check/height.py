"""Find the sensor's height above the ankle from a walk of known distance.

1. Measure each stride as the analysis does. Its length rises with the height that is assumed.
2. Give the few strides without a length the mean of the others.
3. Solve for the height at which the strides add up to the distance.

It needs a gyroscope and `MIN_STRIDES`. The height also takes up whatever else lengthens or shortens
this wearer's strides, such as a foot that rolls, so it need not be what a tape would measure.
"""

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.translation import gettext
from analytics.gait.stride_length import SENSOR_HEIGHT_RANGE_M, measure_geometry
from analytics.gait.swings import Swings
from analytics.sensor_check.verdict import CheckItem, CheckStatus
from analytics.summary.distance import MIN_MEASURED

MIN_STRIDES = 20  # with fewer, half a stride more or less is over 2.5% of the distance
NEAR_ENOUGH = 0.02  # of the distance, for a height at the very end of its range


def judge_height(
    walked: Swings, bout: Integers, distance_m: float
) -> tuple[CheckItem, float | None]:
    """The item, and the height if one explains the distance."""
    if len(walked) < MIN_STRIDES:
        finding = gettext("The walk was too short to set the height.")
        return no_height(finding, gettext("Record a minute of walking."))

    def measure_m(height_m: float) -> float:
        length_m = measure_geometry(walked, bout, height_m).length_m
        if np.isfinite(length_m).mean() < MIN_MEASURED:
            return np.nan
        return float(np.nanmean(length_m, dtype=np.float64)) * len(length_m)

    least_m, most_m = map(measure_m, SENSOR_HEIGHT_RANGE_M)
    if not least_m < most_m:
        return no_height(gettext("Too few strides could be measured to set the height."))
    reachable_m = min(max(distance_m, least_m), most_m)
    if abs(reachable_m / distance_m - 1) > NEAR_ENOUGH:
        finding = gettext(
            "No height on a shank gives the distance that was entered: the nearest gives "
            "{percent:.0f}% of it. The height was not set.",
            percent=100 * reachable_m / distance_m,
        )
        advice = gettext("Check the distance, and that it covers all the walking in the file.")
        return no_height(finding, advice, "caution")
    from scipy.optimize import brentq  # slow to import, and most checks have no distance

    height_m = brentq(lambda it: measure_m(it) - reachable_m, *SENSOR_HEIGHT_RANGE_M, xtol=1e-4)
    finding = gettext("The distance walked gives the sensor's height above the ankle.")
    return CheckItem(id="height", status="pass", finding=finding), round(height_m, 3)


def no_height(
    finding: str, advice: str = "", status: CheckStatus = "not_judged"
) -> tuple[CheckItem, None]:
    return CheckItem(id="height", status=status, finding=finding, advice=advice), None
