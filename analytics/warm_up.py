"""`python -m analytics.warm_up` compiles the signal code, so that no patient's analysis waits.

A loop is compiled when it is first called, so this analyses a short file of each kind that calls
different ones.
"""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from analytics.analyse_files import analyse
from analytics.readers.formats import axivity_cwa
from analytics.readers.opening import open_recordings
from analytics.readers.tables import regular_rows
from analytics.simulation.acting import act
from analytics.simulation.body import Wearer
from analytics.simulation.formats import FORMATS
from analytics.simulation.sampling import Sampler
from analytics.simulation.script import Cycle, Sit, Stand, Walk
from analytics.simulation.sensor import Sensor
from analytics.simulation.writers import cwa
from analytics.simulation.writers.device import Device

SCRIPT = (Sit(30), Stand(5), Walk(30), Stand(5), Cycle(20))
START = datetime(2025, 3, 4, 9, tzinfo=UTC)


def warm_up() -> None:
    sensor = Sensor()
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        analyse(_record(folder / "six_axes.cwa", sensor))
        analyse(folder / "six_axes.cwa", placement="thigh")
        analyse(_record(folder / "three_axes.cwa", replace(sensor, has_gyroscope=False)))
        analyse(_record(folder / "clipped.ximu3", replace(sensor, acc_range_g=2)))
        next(open_recordings(_marked_as_packed(folder / "three_axes.cwa"))).info()
    regular_rows.parse(b"0,0,0\n", np.arange(3), ",")  # only a long CSV is given to it


def _record(path: Path, sensor: Sensor) -> Path:
    wearer = Wearer()
    chunks = map(Sampler(sensor, wearer, seed=0).chunks, act(SCRIPT, wearer, seed=0))
    device = Device(sensor, sensor.rate_hz, START)
    with path.open("wb") as file:
        FORMATS[path.suffix[1:]].write(file, chain.from_iterable(chunks), device)
    return path


def _marked_as_packed(path: Path) -> Path:
    """Make a `.cwa` claim an AX3's usual layout, which the simulator does not write."""
    content = bytearray(path.read_bytes())
    blocks = np.frombuffer(content, cwa.BLOCK, offset=axivity_cwa.HEADER_BYTES)
    blocks["packing"] = axivity_cwa.PACKED
    cwa.fill_in_checksums(blocks)
    path.write_bytes(content)
    return path


if __name__ == "__main__":
    warm_up()
