"""`kstride train`: fit the terrain and walking-aid models to labelled recordings."""

from pathlib import Path

import click

from analytics.classifiers.models import FILE_NAME
from analytics.cli.learning import folders_argument, make_folder, read_aloud
from analytics.research.datasets.sources import find_datasets
from analytics.research.training.model_release import retrain
from analytics.research.training.simulated_walkers import WALKER_COUNT


@click.command()
@folders_argument
@click.option(
    "--out",
    "out_dir",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help=f"The folder for {FILE_NAME}, the model cards and the plots.",
)
@click.option(
    "--simulated-walkers",
    type=click.IntRange(min=0),
    default=WALKER_COUNT,
    show_default=True,
    help="Simulated prosthesis users to add to the terrain training. They are never scored.",
)
def train(folders: tuple[Path, ...], out_dir: Path, simulated_walkers: int) -> None:
    """Train the terrain and walking-aid models.

    Each folder is a labelled data set, a folder of them, or Wassall's download. The figures
    come from people left out of training.
    """
    datasets = find_datasets(folders)
    make_folder(out_dir)
    models = retrain(read_aloud(datasets), simulated_walkers, out_dir, click.echo)
    click.echo(
        f"Wrote {out_dir / FILE_NAME}: terrain {models.terrain.version}, aid {models.aid.version}."
    )
