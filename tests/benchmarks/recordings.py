"""The simulated recordings that are measured. Each is made once, and kept in the given folder."""

import subprocess
import tempfile
import zipfile
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from analytics.simulation.recording import SimulatedRecording
from analytics.simulation.script import Stand, Walk
from tests.recordings import START, as_csv
from tests.system.service import KSTRIDE

DAYS = 14
MINUTE = timedelta(minutes=1)
HEADER_BYTES, SECTOR_WORDS = 1024, 256
HEADER_STAMP_OFFSETS = 13, 37
DATE_WORD = 8  # the upper half of a sector's stamp: the date, and the hour's top bit
COPIED_BYTES = 1 << 22


@contextmanager
def working_folder(kept):
    if kept:
        kept.mkdir(parents=True, exist_ok=True)
        yield kept
    else:
        with tempfile.TemporaryDirectory() as temporary:
            yield Path(temporary)


def fortnight(folder, file_format):
    """A community walker at 100 Hz on six axes: a file a week (cwa), or a file a day."""
    out = folder / file_format
    if not (out / "truth.json").exists():
        options = f"--profile community --days {DAYS} --rate 100 --format {file_format}".split()
        subprocess.check_output([KSTRIDE, "simulate", *options, "--out", out])
    return sorted(out.glob(f"simulated_*.{file_format}"))


def two_minutes(folder):
    """A walk at 100 Hz on six axes, as a plain CSV."""
    path = folder / "two_minutes.csv"
    if not path.exists():
        path.write_bytes(as_csv(SimulatedRecording([Stand(10), Walk(100), Stand(10)]).samples))
    return path


def zip_of_small_files(folder, count):
    """Plain CSV files of ten seconds' walking, which begin a minute apart."""
    path = folder / f"{count}_small_files.zip"
    if not path.exists():
        text = as_csv(SimulatedRecording([Walk(10)]).samples).decode()
        with zipfile.ZipFile(path.with_suffix(".part"), "w", zipfile.ZIP_DEFLATED) as archive:
            for number in range(count):
                minutes = (f"{it:%Y-%m-%dT%H:%M}" for it in (START, START + number * MINUTE))
                archive.writestr(f"simulated_{number:04}.csv", text.replace(*minutes))
        path.with_suffix(".part").rename(path)
    return path


def fortnights_on_end(folder, count):
    """The `.cwa` fortnight, and copies of it that are each dated a fortnight after the last."""
    originals = fortnight(folder, "cwa")
    copies = []
    for number in range(1, count):
        for original in originals:
            copy = folder / f"{original.stem}_{number}.cwa"
            if not copy.exists():
                _copy_later(original, copy.with_suffix(".part"), number * DAYS).rename(copy)
            copies.append(copy)
    return originals + copies


def _copy_later(original, copy, days):
    with original.open("rb") as source, copy.open("wb") as target:
        header = bytearray(source.read(HEADER_BYTES))
        for offset in HEADER_STAMP_OFFSETS:
            word = np.frombuffer(header, "<u2", count=1, offset=offset + 2)
            word[:] = _later(word, days)
        target.write(header)
        while chunk := bytearray(source.read(COPIED_BYTES)):
            words = np.frombuffer(chunk, "<u2").reshape(-1, SECTOR_WORDS)
            later = _later(words[:, DATE_WORD], days)
            words[:, -1] -= later - words[:, DATE_WORD]  # a sector's words add up to zero
            words[:, DATE_WORD] = later
            target.write(chunk)
    return copy


def _later(date_words, days):
    moved = np.empty_like(date_words)
    for word in np.unique(date_words).tolist():
        day = date(2000 + (word >> 10), word >> 6 & 15, word >> 1 & 31) + timedelta(days)
        moved[date_words == word] = day.year - 2000 << 10 | day.month << 6 | day.day << 1 | word & 1
    return moved
