"""Four lives, each well inside one K-level indication."""

from collections.abc import Callable
from dataclasses import dataclass

from analytics.simulation.body import Wearer
from analytics.simulation.errands import Errand, Errands


@dataclass(frozen=True)
class Profile:
    wearer: Wearer
    daily_steps: int  # on average; pottering makes up what the errands leave
    # How often each errand is run on each of seven days, counted from the first day simulated.
    week: dict[Callable[[Errands], Errand], tuple[int, ...]]


PROFILES = {
    # K1: short level walks at one cadence.
    "household": Profile(
        Wearer(cadence_spm=78, stride_length_m=0.75, variability=0.03, prosthetic_knee=True),
        daily_steps=1400,
        week={
            Errands.along_the_corridor: (2, 3, 2, 2, 3, 2, 2),
            Errands.by_car: (0, 0, 1, 0, 0, 0, 0),
        },
    ),
    # K2: stairs and short walks out of doors, at one cadence.
    "limited": Profile(
        Wearer(cadence_spm=90, stride_length_m=0.95, variability=0.025, left_leg=True),
        daily_steps=3400,
        week={
            Errands.to_the_corner_shop: (1, 2, 1, 0, 2, 1, 1),
            Errands.upstairs: (3, 2, 3, 3, 2, 3, 2),
            Errands.by_car: (0, 1, 0, 1, 0, 0, 0),
        },
    ),
    # K3: long walks at several cadences, over every kind of ground.
    "community": Profile(
        Wearer(cadence_spm=104, stride_length_m=1.3),
        daily_steps=10_000,
        week={
            Errands.into_town: (1, 2, 1, 1, 2, 1, 1),
            Errands.round_the_park: (2, 1, 1, 2, 0, 2, 2),
            Errands.upstairs: (4, 3, 5, 4, 4, 3, 4),
            Errands.by_car: (1, 0, 1, 0, 1, 1, 0),
        },
    ),
    # K3-K4: all that, and running.
    "athlete": Profile(
        Wearer(cadence_spm=110, stride_length_m=1.45, variability=0.016, left_leg=True),
        daily_steps=13_000,
        week={
            Errands.into_town: (2, 1, 2, 1, 2, 1, 2),
            Errands.round_the_park: (1, 2, 1, 2, 1, 2, 2),
            Errands.upstairs: (5, 6, 4, 5, 6, 4, 5),
            Errands.run: (1, 1, 0, 1, 1, 1, 0),
            Errands.cycle: (0, 0, 1, 0, 0, 0, 1),
            Errands.by_car: (0, 1, 0, 0, 1, 0, 0),
        },
    ),
}
