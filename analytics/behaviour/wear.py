"""When the sensor was on, and when the leg was off.

LaFountain (2015) calls two motionless hours a doffed leg, at whatever angle it was left. We take
ninety minutes, and let the time off run on through a knock or a topple.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Flags
from analytics.behaviour.epochs import Epochs
from analytics.behaviour.spans import (
    Spans,
    as_spans,
    count_within,
    lengths_s,
    spans_of_seconds,
    subtract,
    unite,
)
from analytics.readers.recording import Span
from analytics.results import PlacedRecording

# In a real three-day pylon record the nights were still for 10 to 12 hours, and nothing else for
# more than 51 minutes.
DOFFED_STILL_S = 90 * 60
LONG_STILL_S = 20 * 60
MAX_KNOCK_S = 10  # too short for putting a leg on or taking it off
MAX_DROPOUT_S = 10 * 60  # a shorter gap in the data ends neither stillness nor a session


@dataclass(frozen=True, eq=False)
class SensorTime:
    on: Spans  # recording, or asleep because it was still
    charging: Spans
    still: Spans
    doffed: Spans

    @property
    def sessions(self) -> Spans:
        """The stretches in which the leg may have been worn. They can hold short gaps."""
        return subtract(unite(self.on, bridging_s=MAX_DROPOUT_S), unite(self.doffed, self.charging))


def divide_sensor_time(
    epochs: Epochs, moving: Flags, recordings: Sequence[PlacedRecording]
) -> SensorTime:
    idle = _on_period_clock((part.elapsed_s, part.idle) for part in recordings)
    charging = _on_period_clock((part.elapsed_s, part.charging) for part in recordings)
    on = unite(spans_of_seconds(epochs.time_s), idle)
    movement = spans_of_seconds(epochs.time_s[moving])
    still = subtract(unite(on, bridging_s=MAX_DROPOUT_S), unite(movement, charging))
    return SensorTime(on, charging, still, _find_doffed(still))


def _on_period_clock(parts: Iterable[tuple[float, Sequence[Span]]]) -> Spans:
    return unite(
        as_spans(
            [
                (np.floor(start_s) + round(offset_s), np.ceil(end_s) + round(offset_s))
                for offset_s, spans in parts
                for start_s, end_s in spans
            ]
        )
    )


def _find_doffed(still: Spans) -> Spans:
    chains = unite(still[lengths_s(still) >= LONG_STILL_S], bridging_s=MAX_KNOCK_S)
    certain = still[lengths_s(still) >= DOFFED_STILL_S]
    return chains[count_within(chains, certain[:, 0]) > 0]
