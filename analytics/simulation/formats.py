"""The devices that the simulator can stand in for, by the format that each writes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import BinaryIO

from analytics.simulation.sampling import Chunk
from analytics.simulation.writers import cwa, plain_csv, ximu3
from analytics.simulation.writers.device import Device


@dataclass(frozen=True)
class Format:
    write: Callable[[BinaryIO, Iterable[Chunk], Device], None]
    rates_hz: tuple[int, ...]
    default_rate_hz: int = 100
    true_rate: float = 1  # over the nominal rate
    round_the_clock: bool = False  # a file a week, with the clock set for each; else a file a day
    reports_charging: bool = False
    always_has_gyroscope: bool = False


FORMATS = {
    "cwa": Format(cwa.write_cwa, cwa.RATES_HZ, true_rate=cwa.TRUE_RATE, round_the_clock=True),
    "ximu3": Format(
        ximu3.write_ximu3,
        ximu3.RATES_HZ,
        true_rate=ximu3.TRUE_RATE,
        reports_charging=True,
        always_has_gyroscope=True,
    ),
    "csv": Format(plain_csv.write_csv, plain_csv.RATES_HZ, default_rate_hz=50),
}
