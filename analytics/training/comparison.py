"""Every method by name, for each question, so that they can be run on the same splits."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from analytics.training import markdown
from analytics.training.aid import KstrideAid
from analytics.training.labelled import LabelledRecording
from analytics.training.method import Method, make_examples
from analytics.training.posture_methods import posture_methods
from analytics.training.published.budget import AS_PUBLISHED, Budget
from analytics.training.published.jamieson import jamieson_methods
from analytics.training.published.sherratt import Sherratt
from analytics.training.published.sherratt_regimes import regimes_table, score_regimes
from analytics.training.published.wassall import wassall_aid_methods, wassall_terrain_methods
from analytics.training.published.wassall_strides import wassall_strides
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
from analytics.training.thigh_training import ThighStairs


def methods_by_task(budget: Budget = AS_PUBLISHED) -> dict[str, Mapping[str, Method]]:
    """A name with a hyphen is a variant of a paper's method, and runs only when it is asked for."""
    terrain: dict[str, Method] = {**wassall_terrain_methods(budget), "sherratt": Sherratt(budget)}
    return {
        "terrain": {"kstride": KstrideTerrain(), **terrain},
        "aid": {"kstride": KstrideAid(), **wassall_aid_methods(budget)},
        "thigh": {"kstride": ThighStairs(), **jamieson_methods(budget)},
        "posture": posture_methods(),
    }


METHODS = methods_by_task()
DETECTORS: Mapping[str, Detector] = {"kstride": kstride_strides, "wassall": wassall_strides}
STRIDES, OWN_DATA = "strides", "own-data"
NAMES = {STRIDES: list(DETECTORS)} | {task: list(methods) for task, methods in METHODS.items()}
NAMES[OWN_DATA] = ["sherratt"]


def chosen_names(task: str, asked: Sequence[str]) -> list[str]:
    return [name for name in NAMES[task] if (name in asked if asked else "-" not in name)]


def score_method(method: Method, recordings: Sequence[LabelledRecording]) -> list[Score]:
    """Empty where no recording suits the method's question."""
    examples = make_examples(method, recordings)
    if not any(example.scored.any() for example in examples):
        return []
    return score_outcomes(method.task, cross_validate(method, examples))


def compare_regimes(recordings: Sequence[LabelledRecording]) -> str | None:
    """Sherratt's, on each set in which people have several recordings."""
    parts = []
    for dataset in sorted({recording.dataset for recording in recordings}):
        if scores := score_regimes([it for it in recordings if it.dataset == dataset]):
            title = f"## Own data on {dataset}: accuracy / macro F1 on other recordings"
            parts.append(f"{title}\n\n{regimes_table(scores)}\n")
    return "\n".join(parts) or None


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
