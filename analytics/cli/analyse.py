"""`kstride analyse`."""

from pathlib import Path
from typing import get_args
from zoneinfo import ZoneInfo

import click

from analytics.analyse_files import make_results, set_up
from analytics.cli.errors import UNUSABLE_INPUT_STATUS, explain, with_option
from analytics.cli.options import recording_arguments
from analytics.cli.read_options import read_options
from analytics.cli.reading import read_with_progress
from analytics.gait.stride_length import DEFAULT_SENSOR_HEIGHT_M, SENSOR_HEIGHT_RANGE_M
from analytics.readers.recording import ReadOptions
from analytics.results.analysis import Placement
from analytics.summary.rules import Rules

sensor_height_option = click.option(
    "--sensor-height",
    "sensor_height_m",
    metavar="METRES",
    type=click.FloatRange(*SENSOR_HEIGHT_RANGE_M),
    default=DEFAULT_SENSOR_HEIGHT_M,
    show_default=True,
    help="From the ankle to the sensor.",
)


@click.command()
@recording_arguments
@read_options
@click.option(
    "--out",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for strides.csv, behaviour.csv and summary.json.",
)
@sensor_height_option
@click.option(
    "--placement",
    type=click.Choice(get_args(Placement)),
    default="shank",
    show_default=True,
    help="Where the sensor was worn. A thigh gives only steps, cadence, sitting and stairs.",
)
@click.option(
    "--model",
    "model_path",
    type=click.Path(path_type=Path),
    help="A file from `kstride train` or `kstride personalise`, in place of the shipped models.",
)
def analyse(
    files: tuple[Path, ...],
    zone: ZoneInfo,
    options: ReadOptions,
    folder: Path,
    sensor_height_m: float,
    placement: Placement,
    model_path: Path | None,
) -> None:
    """Analyse one patient's FILES, folders or zips as one monitoring period.

    If one of them is unusable, the others are still analysed, and the status is 2.
    """
    setup = set_up(zone, sensor_height_m, placement, model_path)
    read = read_with_progress(files, zone, options)
    for failure in read.failures:
        click.echo(f"Error: {explain(failure)}", err=True)
    if read.extractions:
        results = make_results(read, setup, Rules())
        results.write(folder)
        for warning in results.warnings:
            click.echo(f"Warning: {with_option(warning)}", err=True)
        click.echo(results)
    if read.failures:
        raise SystemExit(UNUSABLE_INPUT_STATUS)
