import pytest

from analytics.simulation.script import Fall, Left, LegOff, Lie, Sit, Stand, Walk
from tests.analytics.behaviour.living import HOUR, MINUTE, live

WALK = Walk(30)


@pytest.mark.parametrize("on_the_floor_s", [15, 60, 10 * MINUTE])
def test_a_fall_from_walking_is_raised(on_the_floor_s):
    lived = live(Stand(10), WALK, Fall(on_the_floor_s), WALK, rate_hz=50)

    assert lived.behaviour.possible_falls_s == pytest.approx(lived.recording.truth.falls_s, abs=2)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "afterwards",
    [
        [LegOff(8 * HOUR, Left.DROPPED), WALK],
        [LegOff(20 * MINUTE, Left.DROPPED), WALK],
        [LegOff(2 * MINUTE, Left.DROPPED)],
        [Sit(60), LegOff(2 * HOUR, Left.DROPPED)],
        [Lie(10 * MINUTE), WALK],
    ],
)
def test_a_dropped_leg_or_lying_down_is_no_fall(afterwards, seed):
    lived = live(Stand(10), WALK, *afterwards, seed=seed, rate_hz=50, sleeps_after_s=10)

    assert lived.behaviour.possible_falls_s == ()
