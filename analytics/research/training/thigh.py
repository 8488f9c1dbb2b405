"""Score the thigh placement on people left out, then fit its model to everyone.

python -m analytics.research.training.thigh DATASETS/selfback_thigh --out MODEL.json
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from zoneinfo import ZoneInfo

import click
import numpy as np

from analytics.classifiers.features import Walking
from analytics.classifiers.terrain import classify_with
from analytics.core.arrays import Floats
from analytics.core.labels import STAIRS, State, Terrain
from analytics.pipeline import combine, extract
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.reading import read_dataset
from analytics.research.datasets.strides import find_walking
from analytics.research.evaluation.method import (
    AS_RECORDED,
    AT_20_HZ,
    TERRAIN,
    Example,
    Prediction,
    Predictor,
    make_examples,
)
from analytics.research.evaluation.splits import split_by_person
from analytics.research.training.terrain import fit_networks
from analytics.results.analysis import Analysis
from analytics.thigh.stairs import ThighModel

CLASSES = (Terrain.LEVEL, *STAIRS)
POSTURES = {"stand": State.STANDING, "sit": State.SITTING, "lie": State.SITTING}

Outcome = tuple[LabelledRecording, Analysis]


class ThighStairs:
    """Kstride's method for a thigh accelerometer."""

    task = replace(TERRAIN, suits=lambda it: "thigh" in it.details.get("placement", ""))
    conditions = (AS_RECORDED, AT_20_HZ)  # an activPAL's rate

    def describe(self, recording: LabelledRecording) -> tuple[Floats, Walking]:
        walking = find_walking(recording.without_gyroscope())
        return walking.swings.time_s, walking

    def fit(self, examples: Sequence[Example]) -> Predictor:
        networks = fit_thigh_model(examples).networks
        return lambda walking: Prediction(*classify_with(networks, walking))


def fit_thigh_model(examples: Sequence[Example]) -> ThighModel:
    return ThighModel(networks=fit_networks(examples, [], CLASSES))


def analyse_left_out(
    recordings: Sequence[LabelledRecording], examples: Sequence[Example]
) -> Iterator[Outcome]:
    """Each person's whole analysis, remounted, by a model that has not seen them."""
    zone = ZoneInfo("UTC")
    for training, left_out in split_by_person(examples):
        model, people = fit_thigh_model(training), {example.subject for example in left_out}
        for recording in recordings:
            if recording.subject in people:
                remounted = extract(recording.without_gyroscope().rotated(seed=1))
                yield recording, combine([remounted], zone, placement="thigh", thigh_model=model)


def score_stairs(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """`Time covered` is the strides' summed duration over the labelled time."""
    truth = np.concatenate([TERRAIN.truth(r, a.strides.elapsed_s) for r, a in outcomes])
    given = np.concatenate([analysis.strides.terrain for _, analysis in outcomes])
    duration_s = np.concatenate([analysis.strides.duration_s for _, analysis in outcomes])
    labelled = np.concatenate([TERRAIN.truth(r, _seconds(r)) for r, _ in outcomes])
    yield "| Class | Strides | Time covered | Recall | Precision |\n|---|---|---|---|---|"
    for terrain in CLASSES:
        real, said = truth == terrain, given == terrain
        covered = duration_s[real].sum() / np.count_nonzero(labelled == terrain)
        shares = covered, said[real].mean(), real[said].mean()
        yield f"| {terrain.key} | {real.sum():,} | {' | '.join(f'{it:.1%}' for it in shares)} |"
    yield f"\nStrides found at rest: {np.count_nonzero(truth == Terrain.UNKNOWN)}\n"


def score_postures(outcomes: Sequence[Outcome]) -> Iterator[str]:
    labels = np.concatenate([recording.labels_at(_seconds(recording)) for recording, _ in outcomes])
    states = np.concatenate(
        [a.timeline.state[np.searchsorted(a.timeline.end_s, _seconds(r))] for r, a in outcomes]
    )
    for label, state in POSTURES.items():
        share = (states[labels == label] == state).mean()
        yield f"Seconds of {label} given as {state.key}: {share:.1%}"


def _seconds(recording: LabelledRecording) -> Floats:
    """The middle of each second that was recorded."""
    return np.unique(np.floor(recording.samples.time_s))[:-1] + 0.5


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--out", "model_path", type=click.Path(dir_okay=False, path_type=Path))
def main(folder: Path, model_path: Path | None) -> None:
    recordings = list(read_dataset(folder))
    examples = make_examples(ThighStairs(), recordings)
    if model_path:
        model_path.write_text(fit_thigh_model(examples).model_dump_json(indent=1) + "\n")
    outcomes = list(analyse_left_out(recordings, examples))
    click.echo("\n".join([*score_stairs(outcomes), *score_postures(outcomes)]))


if __name__ == "__main__":
    main()
