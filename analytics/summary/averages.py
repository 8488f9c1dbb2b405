"""The average valid day."""

from collections.abc import Sequence
from statistics import fmean

from analytics.summary.days import Day
from analytics.summary.rounding import mean_of
from analytics.summary.time_use import TimeUse


class AverageDay(TimeUse):
    """Means over the valid days. A day with the leg off counts, as a true zero."""

    steps: float
    """Steps a day, running included."""
    running_steps: float
    """Steps run a day."""
    terrain: dict[str, float]
    """Steps a day by terrain."""
    aid: dict[str, float]
    """Steps a day by walking aid."""
    walks: float
    """Walks a day."""
    sit_to_stands: float
    """Rises from sitting or lying a day."""
    distance_m: float | None
    """Metres a day; null where not measured."""
    steps_by_hour: tuple[float | None, ...]
    """Steps in each of 24 hours, over the days on which the sensor was on in that hour."""


def average_day(valid: Sequence[Day], has_distance: bool) -> AverageDay | None:
    if not valid:
        return None
    means = {
        name: _mean([getattr(day, name) for day in valid])
        for name in AverageDay.model_fields.keys() - {"distance_m", "steps_by_hour"}
    }
    hours = zip(*(day.steps_by_hour for day in valid), strict=True)
    return AverageDay.model_validate(
        means
        | {
            "distance_m": mean_of(day.distance_m for day in valid) if has_distance else None,
            "steps_by_hour": [mean_of(hour) for hour in hours],
        }
    )


def _mean(values: list) -> float | dict[str, float]:
    """Of numbers; or of dictionaries of numbers, key by key."""
    if isinstance(values[0], dict):
        return {key: round(fmean(value[key] for value in values), 2) for key in values[0]}
    return round(fmean(values), 2)
