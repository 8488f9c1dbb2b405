"""The choices that each paper compared."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.core.arrays import Floats
from analytics.core.labels import ROUGH_GROUND
from analytics.research.comparison import papers
from analytics.research.comparison.bench import Bench
from analytics.research.comparison.headline import (
    DATASETS,
    NO_DATA,
    TITLES,
    claim_cells,
    table_or_excuse,
)
from analytics.research.comparison.methods import methods_by_task
from analytics.research.datasets import wassall as wassall_dataset
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.evaluation.markdown import brief
from analytics.research.evaluation.method import Example, Method, Predictor, Task
from analytics.research.evaluation.splits import FOLD_COUNT
from analytics.research.published.griffiths import CLASSIFIERS, WINDOWS_S, Griffiths
from analytics.research.published.sherratt_regimes import regimes_table, score_regimes
from analytics.research.published.wassall import VARIATIONS

FIRST_FOREST = "wassall-first-forest"
STUDY_SETS = (wassall_dataset.DATASET, "ncsu", "luo")  # those with four classes or more
LONG_SETS = (wassall_dataset.DATASET, "ncsu")  # enough people, and enough of each
TRAINING_PEOPLE = (1, 2, 3, 4, 7, 11, 14)
OWN_DATA_SET = "ncsu"  # the only one with several whole courses a person


def class_counts(bench: Bench) -> str:
    """With one kind of rough ground, 6 classes are the same trial as 8."""
    rows, claims = [], papers.WASSALL_CLASSES
    for dataset in bench.present(*LONG_SETS):
        labels = set().union(*(recording.columns["label"] for recording in bench.of(dataset)))
        several = sum(terrain.key in labels for terrain in ROUGH_GROUND) > 1
        tried = claims if several else claims | {6: replace(claims[6], method=claims[8].method)}
        rows += [
            [count, *claim_cells(bench, "terrain", it, dataset)] for count, it in tried.items()
        ]
    return table_or_excuse(("His classes", *TITLES), rows)


def wassall_features(bench: Bench) -> str:
    datasets, methods = bench.present(*STUDY_SETS), methods_by_task(bench.budget)["terrain"]
    rows = []
    for choice, variants in {"His final choices": ["first-forest"], **VARIATIONS}.items():
        for variant in variants:
            name = f"wassall-{variant}"
            scores = [brief(bench.unseen(name, methods[name], it)) for it in datasets]
            rows.append([choice, f"`{name}`", papers.WASSALL_VARIATIONS.get(variant), *scores])
    titles = ("Choice", "Method", "Paper", *(f"`{it}`" for it in datasets))
    return table_or_excuse(titles, rows if datasets else [])


@dataclass(frozen=True)
class FewPeople:
    """A method that learns from only some of the people whom it is offered."""

    method: Method
    count: int

    @property
    def task(self) -> Task:
        return self.method.task

    @property
    def conditions(self) -> Sequence[str]:
        return self.method.conditions

    def describe(self, recording: LabelledRecording) -> tuple[Floats, object]:
        return self.method.describe(recording)

    def fit(self, examples: Sequence[Example]) -> Predictor:
        people = sorted({example.subject for example in examples})[: self.count]
        return self.method.fit([example for example in examples if example.subject in people])


def learning_curve(bench: Bench) -> str:
    method = methods_by_task(bench.budget)["terrain"][FIRST_FOREST]
    rows = []
    for dataset in bench.present(*LONG_SETS):
        people = len({recording.subject for recording in bench.of(dataset)})
        fewest_in_training = people - math.ceil(people / FOLD_COUNT)
        for count in (it for it in TRAINING_PEOPLE if it <= fewest_in_training):
            score = bench.unseen(f"{FIRST_FOREST} of {count}", FewPeople(method, count), dataset)
            rows.append([f"`{dataset}`", count, brief(score)])
    return table_or_excuse(("Data set", "People in training", "New people"), rows)


def own_data(bench: Bench) -> str:
    if not (recordings := bench.of(OWN_DATA_SET)):
        return NO_DATA
    title = f"sherratt's regimes on {OWN_DATA_SET}"
    return regimes_table(bench.once(title, lambda: score_regimes(recordings, bench.budget)))


def label_detail(bench: Bench) -> str:
    rows = [
        claim_cells(bench, "thigh", claim, dataset)
        for dataset in bench.present(*DATASETS["thigh"])
        for claim in (*papers.CLAIMS["thigh"], *papers.JAMIESON_FINER_LEVELS)
    ]
    return table_or_excuse(TITLES, rows)


def posture_windows(bench: Bench) -> str:
    """Each classifier at his best window, then his best classifier at the other windows."""
    best = Griffiths()
    claims = [
        papers.Claim(f"griffiths-{it}-{best.window_s}s", f"F-score {papers.GRIFFITHS_F_SCORES[it]}")
        for it in CLASSIFIERS
    ]
    claims += [
        papers.Claim(f"griffiths-{best.classifier}-{it}s")
        for it in WINDOWS_S
        if it != best.window_s
    ]
    rows = [
        claim_cells(bench, "posture", claim, dataset)
        for dataset in bench.present(*DATASETS["posture"])
        for claim in claims
    ]
    return table_or_excuse(TITLES, rows)
