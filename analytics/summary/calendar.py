"""Local days on the period's clock, which counts seconds from the first sample."""

import datetime as dt
import math
from dataclasses import dataclass
from typing import Self
from zoneinfo import ZoneInfo

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.local_days import day_holding, start_of_day
from analytics.core.units import DAY_S
from analytics.results.analysis import Analysis

UNDATED_START = dt.datetime(2000, 1, 1, tzinfo=dt.UTC)  # any midnight without a clock change


@dataclass(frozen=True, eq=False)
class Calendar:
    """The days of a period. Without a start, they are 24 hours long and have no date."""

    start: dt.datetime | None
    zone: ZoneInfo
    dates: tuple[dt.date | None, ...]
    edges_s: Floats  # each day's start, then the last day's end; the first is zero or less
    start_hour: int = 0  # of the wall clock; a day bears the date on which it starts

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        start, zone = analysis.findings.start, ZoneInfo(analysis.findings.timezone)
        # The middle of the last second, so that a recording that ends with a day opens no new one.
        last_s = max(
            analysis.timeline.end_s.max(initial=1) - 0.5, analysis.strides.elapsed_s.max(initial=0)
        )
        if start is None:
            count = math.floor(last_s / DAY_S) + 1
            return cls(None, zone, (None,) * count, np.arange(count + 1.0) * DAY_S)
        start, hour = start.astimezone(dt.UTC), analysis.findings.day_start_hour
        first = day_holding(start, zone, hour)
        last = day_holding(start + dt.timedelta(seconds=float(last_s)), zone, hour)
        dates = [first + dt.timedelta(days=n) for n in range((last - first).days + 2)]
        edges_s = [(start_of_day(d, zone, hour) - start).total_seconds() for d in dates]
        return cls(start, zone, tuple(dates[:-1]), np.array(edges_s), hour)

    def __len__(self) -> int:
        return len(self.dates)

    def day_of(self, elapsed_s: Floats | Integers) -> Integers:
        """The index of each moment's day, from 0."""
        return np.searchsorted(self.edges_s[1:-1], elapsed_s, side="right")

    def moment(self, elapsed_s: float) -> dt.datetime | None:
        """The local date and time, to the second."""
        if self.start is None:
            return None
        local = (self.start + dt.timedelta(seconds=float(elapsed_s))).astimezone(self.zone)
        # A fixed offset, so that the value equals itself after a round trip through JSON.
        return local.replace(microsecond=0, tzinfo=dt.timezone(local.utcoffset() or dt.timedelta()))

    def clock(self, elapsed_s: float) -> dt.time:
        """The time of day; without a start time, the time since the day began."""
        if self.start is None:
            return (UNDATED_START + dt.timedelta(seconds=int(elapsed_s))).time()
        local = (self.start + dt.timedelta(seconds=float(elapsed_s))).astimezone(self.zone)
        return dt.time(local.hour, local.minute, local.second, fold=local.fold)
