"""`kstride personalise`."""

from collections.abc import Iterator
from pathlib import Path
from zoneinfo import ZoneInfo

import click

from analytics.classifiers.models import load_models, shipped_models
from analytics.cli.analyse import sensor_height_option
from analytics.cli.options import recording_arguments
from analytics.cli.read_options import read_options
from analytics.cli.reading import read_with_progress
from analytics.core.errors import UnusableFileError, UnusableInputError
from analytics.period.merging import merge
from analytics.personal.fitting import personalise as fit
from analytics.personal.label_file import read_labels
from analytics.personal.model import dump_personal_model
from analytics.readers.recording import ReadOptions
from analytics.results.analysis import CalibrationCheck


@click.command()
@recording_arguments
@read_options
@click.option(
    "--labels",
    "labels_path",
    required=True,
    type=click.Path(path_type=Path),
    help="A CSV file of start_s,end_s,terrain,aid, in seconds from the first sample.",
)
@click.option(
    "--out",
    "model_path",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The model file to write, for `kstride analyse --model`.",
)
@sensor_height_option
@click.option(
    "--model",
    "general_path",
    type=click.Path(path_type=Path),
    help="Models from `kstride train` to start from, in place of the shipped ones.",
)
def personalise(
    files: tuple[Path, ...],
    zone: ZoneInfo,
    options: ReadOptions,
    labels_path: Path,
    model_path: Path,
    sensor_height_m: float,
    general_path: Path | None,
) -> None:
    """Fit the models to one patient on one prosthesis, from the labelled walking in FILES.

    A model that does no better than the general one is still written, and falls back on it.
    """
    episodes = read_labels(labels_path)
    general = load_models(general_path) if general_path else shipped_models()
    read = read_with_progress(files, zone, options)
    if read.faults:  # without one file, the labels might count from another first sample
        raise read.faults[0]
    try:
        model = fit(merge(read.extractions, zone).swings, episodes, general, sensor_height_m)
    except UnusableInputError as error:
        raise UnusableFileError(str(labels_path), str(error)) from None
    try:
        model_path.parent.mkdir(parents=True, exist_ok=True)
        model_path.write_bytes(dump_personal_model(model))
    except OSError as error:
        cause = f"The model cannot be written there: {error.strerror}."
        raise UnusableFileError(str(model_path), cause) from None
    for terrain in model.check.strides_not_learned:
        click.echo(f"Warning: {terrain} is not learned: this signal cannot show it.", err=True)
    click.echo("\n".join(_verdicts(model.check)))


def _verdicts(check: CalibrationCheck) -> Iterator[str]:
    for name, contest in (("Terrain", check.terrain), ("Walking aid", check.aid)):
        if contest:
            outcome = "it will be used" if contest.is_won else "it falls back on the general model"
            yield (
                f"{name}: of {contest.strides} strides that it had not learned from, the personal "
                f"model got {contest.personal_errors} wrong and the general model "
                f"{contest.general_errors}, so {outcome}."
            )
