"""Every method by name, for each question, so that they can be run on the same splits."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from analytics.training import markdown
from analytics.training.aid import KstrideAid
from analytics.training.labelled import LabelledRecording
from analytics.training.method import AID, TERRAIN, Method, make_examples
from analytics.training.posture_methods import posture_methods
from analytics.training.published.wassall import Wassall, wassall_strides
from analytics.training.scores import Score, score_outcomes
from analytics.training.splits import cross_validate
from analytics.training.stride_scores import (
    MEASURES,
    ROTATION_DATASET,
    Detector,
    Figure,
    kstride_strides,
    score_measure,
    score_rotation,
)
from analytics.training.terrain import KstrideTerrain

# A name with a hyphen is a variant of a paper's method, and runs only when it is asked for.
METHODS: Mapping[str, Mapping[str, Method]] = {
    "terrain": {"kstride": KstrideTerrain(), "wassall": Wassall(TERRAIN)},
    "aid": {"kstride": KstrideAid(), "wassall": Wassall(AID)},
    "posture": posture_methods(),
}
DETECTORS: Mapping[str, Detector] = {"kstride": kstride_strides, "wassall": wassall_strides}
STRIDES = "strides"
NAMES = {STRIDES: list(DETECTORS)} | {task: list(methods) for task, methods in METHODS.items()}


def chosen_names(task: str, asked: Sequence[str]) -> list[str]:
    return [name for name in NAMES[task] if (name in asked if asked else "-" not in name)]


def score_method(method: Method, recordings: Sequence[LabelledRecording]) -> list[Score]:
    """Empty where no recording suits the method's question."""
    examples = make_examples(method, recordings)
    if not any(example.scored.any() for example in examples):
        return []
    return score_outcomes(method.task, cross_validate(method, examples))


def compare_detectors(names: Sequence[str], datasets: Sequence[Path]) -> str | None:
    """Stride detection learns nothing, and has its own measure on each set with a truth."""
    columns = [_detector_figures(DETECTORS[name], datasets) for name in names]
    rows = []
    for figures in zip(*columns, strict=True):
        about = figures[0]
        titles = about.name, about.dataset, about.condition, about.people, about.unit
        rows.append((*titles, *(figure.value for figure in figures)))
    header = ("Measure", "Data set", "Condition", "People", "Unit", *names)
    return f"## Strides\n\n{markdown.table(header, rows)}\n" if rows else None


def _detector_figures(detect: Detector, datasets: Sequence[Path]) -> list[Figure]:
    parents = {folder.name: folder.parent for folder in datasets}
    figures = [
        score_measure(measure, parents[measure.dataset], detect)
        for measure in MEASURES
        if measure.dataset in parents
    ]
    if ROTATION_DATASET in parents:
        figures.append(score_rotation(parents[ROTATION_DATASET], detect))
    return figures
