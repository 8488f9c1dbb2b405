"""`python -m tests.benchmarks.analysis`: the time and memory that `kstride analyse` takes."""

import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import click

from tests.benchmarks import yardsticks
from tests.benchmarks.printing import print_row
from tests.benchmarks.recordings import fortnight, fortnights_on_end, working_folder
from tests.system.service import CHECKOUT, KSTRIDE

# A user sets none of these, so no process here gets them.
ENVIRONMENT = {name: value for name, value in os.environ.items() if "_NUM_THREADS" not in name}
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024
LONG_FORTNIGHTS = 10


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    peak_mb: float


def analyse(paths, **variables):
    with tempfile.TemporaryDirectory() as out:
        command = [KSTRIDE, "analyse", *paths, "--out", out]
        process = subprocess.Popen(command, env=ENVIRONMENT | variables, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise click.ClickException("kstride analyse failed.")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * MAXRSS_BYTES / 1e6)


def yardstick_s(yardstick, paths):
    command = [sys.executable, "-m", yardsticks.__name__, yardstick.__name__, *paths]
    return float(subprocess.check_output(command, env=ENVIRONMENT, cwd=CHECKOUT))


def compare(paths, yardstick, repeats, target=""):
    """The two take turns, so that other load on the machine affects both alike."""
    pairs = [(analyse(paths).cpu_s, yardstick_s(yardstick, paths)) for _ in range(repeats)]
    _print_ratio(f"{paths[0].suffix} fortnight over {yardstick.__name__}", pairs, target)


def measure_length(folder, repeats):
    short, long = fortnight(folder, "cwa"), fortnights_on_end(folder, LONG_FORTNIGHTS)
    pairs = [(analyse(long), analyse(short)) for _ in range(repeats)]
    _print_ratio("140 days over 14", [(a.cpu_s, b.cpu_s) for a, b in pairs], "at most 11")
    print_row("Peak memory, 14 days", f"{max(b.peak_mb for _, b in pairs):.0f} MB", "600 MB")
    print_row("Peak memory, 140 days", f"{max(a.peak_mb for a, _ in pairs):.0f} MB", "1,000 MB")


def measure_first_run(folder):
    with tempfile.TemporaryDirectory() as empty:
        cost = analyse(fortnight(folder, "cwa"), NUMBA_CACHE_DIR=empty)
    print_row("First fortnight, which compiles", f"{cost.cpu_s:.1f} s, {cost.peak_mb:.0f} MB")


def _print_ratio(measure, pairs, target):
    ours_s, theirs_s = map(statistics.median, zip(*pairs, strict=True))
    print_row(measure, f"{ours_s / theirs_s:.2f} ({ours_s:.1f} s over {theirs_s:.1f} s)", target)


COMPARISONS = {
    "filter": ("cwa", yardsticks.sosfiltfilt, "at most 1"),
    "actipy": ("cwa", yardsticks.actipy, "below 1"),
    "rust": ("cwa", yardsticks.cwa_reader_rs, ""),
    "ximu3": ("ximu3", yardsticks.split_lines, "at most 3"),
    "csv": ("csv", yardsticks.pyarrow_csv, "at most 1.5"),
}
ROWS = (*COMPARISONS, "length", "first")


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice(ROWS))
@click.option("--folder", type=click.Path(path_type=Path), help="Keep the recordings here.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(rows, folder, repeats):
    """Measure the given rows, or all of them, which needs 25 GB of disk. Times are CPU seconds."""
    with working_folder(folder) as folder:
        for row in rows or ROWS:
            if row == "length":
                measure_length(folder, repeats)
            elif row == "first":
                measure_first_run(folder)
            else:
                file_format, yardstick, target = COMPARISONS[row]
                compare(fortnight(folder, file_format), yardstick, repeats, target)


if __name__ == "__main__":
    main()
