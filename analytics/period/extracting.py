"""One pass over a recording, or two if its accelerometer turns out to need calibrating."""

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from analytics.behaviour.epochs import Epochs
from analytics.core.errors import UnusableFileError
from analytics.core.memory import drain
from analytics.core.samples import GRAVITY_MPS2, Block
from analytics.core.windows import WINDOW_S
from analytics.gait.swings import Swings
from analytics.period.edges import EdgeKeeper
from analytics.period.extraction import Extraction
from analytics.period.grid import grid_windows, lead_s
from analytics.period.measuring import measure_window
from analytics.readers.accelerometer_calibration import (
    MIN_REPORTED_G,
    calibrate,
    is_uncalibrated_warning,
    uncalibrated_warning,
)
from analytics.readers.recording import (
    AccelerometerCalibration,
    Previewed,
    Recording,
    RecordingInfo,
)

MIN_SWINGS_TO_WEIGH = 10

Progress = Callable[[float], None]


def extract(recording: Recording, on_progress: Callable[[float], None] | None = None) -> Extraction:
    """Find a recording's swings and epochs. `on_progress` is told the fraction read so far."""
    outcome = _one_pass(recording, None, on_progress)
    while not isinstance(outcome, Extraction):
        outcome = _one_pass(recording, outcome, on_progress)
    return outcome


def _one_pass(
    recording: Recording, calibration: AccelerometerCalibration | None, on_progress: Progress | None
) -> Extraction | AccelerometerCalibration:
    """Stream it through the grid's windows, and stop early on finding a calibration."""
    preview = recording if isinstance(recording, Previewed) else None
    blocks = recording.blocks()
    if calibration:
        blocks = (calibrate(block, calibration) for block in blocks)
    head = _first_window_of(blocks)
    own_lead_s = lead_s(preview.first_timestamp, head[-1].time_s[-1]) if preview and head else 0.0
    swings, epochs, keeper = [], [], EdgeKeeper(own_lead_s)
    for window in grid_windows(chain(drain(head), blocks), own_lead_s):
        if preview and preview.acc_calibration and not calibration:
            return preview.acc_calibration
        window_swings, window_epochs = measure_window(window, own_lead_s)
        if len(window_swings):
            swings.append(window_swings)
        epochs.append(window_epochs)
        keeper.add(window)
        if on_progress:
            on_progress(recording.fraction_read)
    info = recording.info()
    if info.refusal:
        raise UnusableFileError(info.name, info.refusal)
    all_swings, all_epochs, edges = Swings.absorb(swings), Epochs.absorb(epochs), keeper.edges()
    info = _checked_against_gravity(info, all_swings)
    return Extraction(info, all_swings, all_epochs, lambda: edges)


def _first_window_of(blocks: Iterator[Block]) -> list[Block]:
    """Read until it is known whether the recording is longer than a window."""
    head = []
    for block in filter(len, blocks):
        head.append(block)
        if block.time_s[-1] >= WINDOW_S:
            break
    return head


def _checked_against_gravity(info: RecordingInfo, swings: Swings) -> RecordingInfo:
    """Each stride measures gravity too, which shows a wrong gain even if the leg never rests."""
    errors_mps2 = swings.gravity_error_mps2[~swings.running & (swings.clipped_s == 0)]
    errors_mps2 = errors_mps2[np.isfinite(errors_mps2)]
    if len(errors_mps2) < MIN_SWINGS_TO_WEIGH or info.acc_calibration:
        return info
    error_g = float(np.median(errors_mps2)) / GRAVITY_MPS2
    if abs(error_g) < MIN_REPORTED_G or any(map(is_uncalibrated_warning, info.warnings)):
        return info
    warnings = (*info.warnings, uncalibrated_warning(1 + error_g))
    return info.model_copy(update={"warnings": warnings})
