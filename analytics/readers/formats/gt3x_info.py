"""The members of a `.gt3x` zip, and what its `info.txt` states."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from analytics.core.translation import gettext
from analytics.readers.archives import zip_entries, zip_member
from analytics.readers.containers import GT3X_SIGNAL_FILES
from analytics.readers.headers import parse_rate_hz, parse_utc_offset_s
from analytics.readers.log import Log
from analytics.readers.sources import Source
from analytics.readers.text import as_text, utf8_head

COUNTS_PER_G = {"NEO": 341, "CLE": 341, "MRA": 341, "MOS": 256, "TAS": 256}  # by serial number
TICKS_PER_MICROSECOND = 10
UNCALIBRATED = re.compile(rb'"isCalibrated"\s*:\s*false', re.IGNORECASE)


@dataclass(frozen=True)
class Gt3xInfo:
    signal: Source
    is_old_layout: bool
    rate_hz: float
    counts_per_g: float
    start: datetime | None
    has_turned_axes: bool


def read_info(source: Source, log: Log) -> Gt3xInfo:
    members = _members(source)
    if "info.txt" not in members or not GT3X_SIGNAL_FILES & members.keys():
        raise source.error(
            gettext("It is not a whole .gt3x file. Download it from the sensor again.")
        )
    lines = as_text(utf8_head(members["info.txt"])).splitlines()
    stated = {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    log.serial_number = stated.get("Serial Number", "")
    series = log.serial_number[:3]
    rate_hz = parse_rate_hz(stated.get("Sample Rate", ""))
    scale = re.fullmatch(r"([1-9][0-9]{0,5})([.,][0-9]*)?", stated.get("Acceleration Scale", ""))
    counts_per_g = float(scale[0].replace(",", ".")) if scale else COUNTS_PER_G.get(series)
    if not rate_hz or not counts_per_g:
        raise source.error(gettext("Its header is damaged: the rate or the scale cannot be read."))
    if "calibration.json" in members and UNCALIBRATED.search(members["calibration.json"].head):
        raise source.error(
            gettext("Its values are not yet calibrated. Export them from ActiLife as RAW CSV.")
        )
    model = stated.get("Device Type", "")
    log.device = f"ActiGraph {model if model.isalnum() else ''}".strip()
    log.utc_offset_s = parse_utc_offset_s(stated.get("TimeZone", ""))
    return Gt3xInfo(
        signal=members.get("log.bin") or members["activity.bin"],
        is_old_layout="log.bin" not in members,
        rate_hz=rate_hz,
        counts_per_g=counts_per_g,
        start=_from_ticks(stated.get("Start Date", "")),
        has_turned_axes=series == "MOS" and stated.get("Firmware") == "1.6.0",
    )


def _members(source: Source) -> dict[str, Source]:
    entries = {entry.filename: entry for entry in zip_entries(source)}
    if "log.bin" in entries:
        # Its records have checksums, so damage need lose only itself. Without this, zipfile checks.
        del entries["log.bin"].CRC
    return {name: zip_member(source, entry, source.name) for name, entry in entries.items()}


def _from_ticks(text: str) -> datetime | None:
    try:
        return datetime.min + timedelta(microseconds=int(text) // TICKS_PER_MICROSECOND)
    except (ValueError, OverflowError):
        return None
