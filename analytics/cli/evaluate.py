"""`kstride evaluate`: score Kstride beside the published methods, on the same splits."""

from collections.abc import Sequence
from pathlib import Path

import click

from analytics.cli.learning import folders_argument, make_folder, read_aloud
from analytics.core.errors import UnusableInputError
from analytics.research.comparison import methods as comparison
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.sources import find_datasets
from analytics.research.evaluation import markdown
from analytics.research.evaluation.plots import plot_scores


@click.command()
@folders_argument
@click.option(
    "--task",
    "tasks",
    multiple=True,
    type=click.Choice(list(comparison.NAMES)),
    help="What to score; may be repeated. By default, everything.",
)
@click.option(
    "--method",
    "asked",
    multiple=True,
    metavar="NAME",
    help="Such as kstride or wassall; may be repeated. By default, ours and each paper's best.",
)
@click.option(
    "--out",
    "out_dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for the tables and the plots.",
)
def evaluate(
    folders: tuple[Path, ...], tasks: tuple[str, ...], asked: tuple[str, ...], out_dir: Path | None
) -> None:
    """Score methods on people left out of training.

    Each folder is a labelled data set, a folder of them, or Wassall's download.
    """
    tasks = tasks or tuple(comparison.NAMES)
    known = {name for task in tasks for name in comparison.NAMES[task]}
    if unknown := sorted(set(asked) - known):
        raise click.BadParameter(
            f"{unknown[0]!r} is not one of {', '.join(sorted(known))}.", param_hint="--method"
        )
    datasets = find_datasets(folders)
    if out_dir:
        make_folder(out_dir)
    recordings = (
        read_aloud(datasets) if set(tasks) - {comparison.STRIDES, comparison.SET_ASIDE} else []
    )
    scored = False
    for task in tasks:
        names = comparison.chosen_names(task, asked)
        if task == comparison.STRIDES:
            report = comparison.compare_detectors(names, datasets)
        elif task == comparison.SET_ASIDE:
            report = comparison.report_set_aside(datasets) if names else None
        elif task == comparison.OWN_DATA:
            report = _compare_regimes(recordings) if names else None
        else:
            report = _compare(task, names, recordings, out_dir)
        if report:
            scored = True
            click.echo(report)
        if report and out_dir:
            (out_dir / f"{task}.md").write_text(report, encoding="utf-8")
    if not scored:
        raise UnusableInputError(f"These data sets have no labels for {' or '.join(tasks)}.")


def _compare_regimes(recordings: Sequence[LabelledRecording]) -> str | None:
    click.echo("Scoring sherratt on own data...", err=True)
    try:
        return comparison.compare_regimes(recordings)
    except UnusableInputError as error:
        click.echo(f"Warning: sherratt was not scored on own data. {error}", err=True)
        return None


def _compare(
    task: str, names: Sequence[str], recordings: Sequence[LabelledRecording], out_dir: Path | None
) -> str | None:
    found = {}
    for name in names:
        click.echo(f"Scoring {name} on {task}...", err=True)
        try:
            found[name] = comparison.score_method(comparison.METHODS[task][name], recordings)
        except UnusableInputError as error:
            click.echo(f"Warning: {name} was not scored on {task}. {error}", err=True)
        if out_dir and found.get(name):
            plot_scores(found[name], f"{name} on {task}", out_dir / f"{task}-{name}.png")
    return markdown.report(task, found) if any(found.values()) else None
