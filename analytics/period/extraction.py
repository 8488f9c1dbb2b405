"""What one pass over a recording keeps of it: a few thousandths of its size."""

from dataclasses import dataclass

from analytics.behaviour.epochs import Epochs
from analytics.gait.swings import Swings
from analytics.readers.recording import RecordingInfo


@dataclass(frozen=True, eq=False)
class Extraction:
    """Times in both tables count from the recording's own first sample."""

    info: RecordingInfo
    swings: Swings
    epochs: Epochs
