"""`kstride analyse`."""

from pathlib import Path
from typing import get_args
from zoneinfo import ZoneInfo

import click

from analytics.archive import write_analysis
from analytics.cli.options import UNUSABLE_INPUT_STATUS, recording_arguments
from analytics.cli.progress import progress_bars
from analytics.cli.read_options import read_options
from analytics.errors import UnusableFileError
from analytics.gait.geometry import DEFAULT_SENSOR_HEIGHT_M
from analytics.gathering import gather
from analytics.memory import drain
from analytics.personal.model import PersonalModel, load_any_model
from analytics.pipeline import combine
from analytics.readers.recording import ReadOptions
from analytics.results import SENSOR_HEIGHT_RANGE_M, Placement
from analytics.summary.rules import Rules
from analytics.summary.summarise import Summary, summarise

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
    if model_path and placement == "thigh":
        raise click.UsageError("--model is for a sensor on the shank, not the thigh")
    given = load_any_model(model_path) if model_path else None
    models, personal = (None, given) if isinstance(given, PersonalModel) else (given, None)
    with progress_bars() as on_progress:
        gathered = gather(files, zone, options, on_progress)
    for fault in gathered.faults:
        click.echo(f"{'Error' if gathered.unusable_paths else 'Warning'}: {fault}", err=True)
    if gathered.extractions:
        extractions = drain(gathered.extractions)  # so that each is freed as it is merged
        analysis = combine(extractions, zone, sensor_height_m, models, personal, placement)
        summary = summarise(analysis.with_warnings(gathered.warnings), Rules())
        try:
            write_analysis(analysis, summary, folder)
        except OSError as error:
            cause = f"The results cannot be written there: {error.strerror}."
            raise UnusableFileError(str(folder), cause) from None
        warnings = [f"{r.name}: {text}" for r in summary.recordings for text in r.warnings]
        for warning in (*warnings, *analysis.findings.warnings):
            click.echo(f"Warning: {warning}", err=True)
        click.echo(_headline(summary))
    if gathered.unusable_paths:
        raise SystemExit(UNUSABLE_INPUT_STATUS)


def _headline(summary: Summary) -> str:
    return (
        f"{'Simulated data. ' if summary.simulated else ''}{summary.steps:,} steps. "
        f"Valid days: {summary.valid_days} of {len(summary.days)}. "
        f"Indicated level: {summary.k_level.indicated or 'none'}."
    )
