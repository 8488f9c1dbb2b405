"""`python -m tests.benchmarks.analysis`: the time and memory that `kstride analyse` takes."""

import os
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import click

from tests.benchmarks import recordings, yardsticks
from tests.benchmarks.cost import ENVIRONMENT, Cost, cost_of
from tests.benchmarks.printing import print_row
from tests.system.service import CHECKOUT, KSTRIDE

LONG_FORTNIGHTS = 10
MANY_FILES, FEW_FILES = 2000, 200
SHORT_RUNS = 5  # for each repeat, of what takes under a second


def analyse(*paths, **variables):
    with tempfile.TemporaryDirectory() as out:
        return cost_of(KSTRIDE, "analyse", *paths, "--out", out, **variables)


def import_numpy_and_pyarrow():
    """With one thread for linear algebra, as `kstride` has: the others would only add time."""
    return cost_of(sys.executable, "-c", "import numpy, pyarrow", OPENBLAS_NUM_THREADS="1")


def yardstick_cost(yardstick, paths):
    command = [sys.executable, "-m", yardsticks.__name__, yardstick.__name__, *paths]
    return Cost(float(subprocess.check_output(command, env=ENVIRONMENT, cwd=CHECKOUT)), 0, 0)


def medians(repeats, *runs):
    """Each run's median cost. They take turns, so that other load affects them alike."""
    turns = [[run() for run in runs] for _ in range(repeats)]
    return [
        Cost(*map(statistics.median, zip(*costs, strict=True)))
        for costs in zip(*turns, strict=True)
    ]


def print_ratio(measure, ours, theirs, unit="s"):
    print_row(measure, f"{ours / theirs:.2f} ({ours:.3g} {unit} over {theirs:.3g} {unit})")


def measure_help(folder, repeats):
    show_help = partial(cost_of, KSTRIDE, "--help")
    ours, imports = medians(SHORT_RUNS * repeats, show_help, import_numpy_and_pyarrow)
    print_ratio("--help over importing numpy and pyarrow", ours.cpu_s, imports.cpu_s)
    print_ratio("The same, in peak memory", ours.peak_mb, imports.peak_mb, "MB")


def measure_short_file(folder, repeats):
    analyse_it = partial(analyse, recordings.two_minutes(folder))
    ours, imports = medians(SHORT_RUNS * repeats, analyse_it, import_numpy_and_pyarrow)
    print_ratio("Two minutes over importing the two", ours.cpu_s, imports.cpu_s)


def compare(file_format, yardstick, folder, repeats):
    paths = recordings.fortnight(folder, file_format)
    _read_into_cache(paths)
    runs = partial(analyse, *paths), partial(yardstick_cost, yardstick, paths)
    ours, theirs = medians(repeats, *runs)
    print_ratio(f".{file_format} fortnight over {yardstick.__name__}", ours.cpu_s, theirs.cpu_s)


def measure_one_core(folder, repeats):
    """The files are then read in turn, as a worker reads them."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        print_row("On one core", "")
        compare("cwa", yardsticks.sosfiltfilt, folder, repeats)
        compare("cwa", yardsticks.cwa_reader_rs, folder, repeats)
    finally:
        os.sched_setaffinity(0, cores)


def measure_two_files(folder, repeats):
    paths = recordings.fortnight(folder, "cwa")
    _read_into_cache(paths)
    costs = [analyse(*paths) for _ in range(repeats)]
    middle = sorted(costs, key=lambda it: it.wall_s / it.cpu_s)[repeats // 2]
    print_ratio("Two .cwa files, wall over CPU time", middle.wall_s, middle.cpu_s)
    print_row("Peak memory, 14 days", f"{max(cost.peak_mb for cost in costs):.0f} MB")


def measure_zip(folder, repeats):
    zips = [recordings.zip_of_small_files(folder, count) for count in (MANY_FILES, FEW_FILES)]
    many, few = medians(repeats, *(partial(analyse, path) for path in zips))
    print_ratio(f"A zip of {MANY_FILES:,} files over one of {FEW_FILES}", many.cpu_s, few.cpu_s)


def measure_length(folder, repeats):
    periods = (recordings.fortnights_on_end(folder, count) for count in (LONG_FORTNIGHTS, 1))
    long, short = medians(repeats, *(partial(analyse, *paths) for paths in periods))
    print_ratio("140 days over 14", long.cpu_s, short.cpu_s)
    print_row("Peak memory, 140 days", f"{long.peak_mb:.0f} MB")


def measure_first_run(folder, repeats):
    with tempfile.TemporaryDirectory() as empty:
        cost = analyse(*recordings.fortnight(folder, "cwa"), NUMBA_CACHE_DIR=empty)
    print_row("First fortnight, which compiles", f"{cost.cpu_s:.1f} s, {cost.peak_mb:.0f} MB")


def _read_into_cache(paths):
    """Or whichever side ran first would pay for the disk."""
    for path in paths:
        with path.open("rb") as file:
            while file.read(yardsticks.READ_BYTES):
                pass


ROWS = {
    "help": measure_help,
    "short": measure_short_file,
    "cores": measure_two_files,
    "filter": partial(compare, "cwa", yardsticks.sosfiltfilt),
    "rust": partial(compare, "cwa", yardsticks.cwa_reader_rs),
    "one-core": measure_one_core,
    "actipy": partial(compare, "cwa", yardsticks.actipy),
    "csv": partial(compare, "csv", yardsticks.pyarrow_csv),
    "ximu3": partial(compare, "ximu3", yardsticks.split_lines),
    "zip": measure_zip,
    "length": measure_length,
    "first": measure_first_run,
}


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice(ROWS))
@click.option("--folder", type=click.Path(path_type=Path), help="Keep the recordings here.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(rows, folder, repeats):
    """Measure the given rows, or all of them, which needs 25 GB of disk.

    Times are CPU seconds, unless a row says otherwise. Only the row `first` includes compiling.
    """
    cost_of(sys.executable, "-m", "analytics.warm_up")
    with recordings.working_folder(folder) as folder:
        for row in rows or ROWS:
            ROWS[row](folder, repeats)


if __name__ == "__main__":
    main()
