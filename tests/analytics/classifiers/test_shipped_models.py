"""The models in the package, through the whole pipeline, on real recordings.

They have learned from these people, but for `realworld`. So this guards the files and the stages
that feed them; only the checks on people set aside are figures of accuracy.
"""

import numpy as np
import pytest

from analytics.classifiers.aid import classify_aid
from analytics.classifiers.models import shipped_models
from analytics.core.labels import Aid
from analytics.research.datasets.reading import read_dataset
from analytics.research.evaluation import set_aside
from analytics.research.evaluation.method import NO_GYROSCOPE, TERRAIN, Prediction, make_examples
from analytics.research.evaluation.scores import score_outcomes
from analytics.research.training.aid import KstrideAid
from analytics.research.training.terrain import KstrideTerrain
from tests.analytics.classifiers.walkers import classify


def examples_of(method, shared, dataset, every=1):
    return make_examples(method, list(read_dataset(shared / "datasets" / dataset))[::every])


def terrain_scores(shared, dataset, every=1):
    examples = examples_of(KstrideTerrain(), shared, dataset, every)
    outcomes = [(it, Prediction(classify(it.description).classes)) for it in examples]
    return {score.condition: score for score in score_outcomes(TERRAIN, outcomes)}


@pytest.mark.parametrize(
    ("dataset", "every", "least"),
    [("hugadb", 2, 0.97), ("ncsu", 4, 0.93), ("luo", 1, 0.95), ("nacob", 4, 0.9)],
)
def test_the_terrain_model_finds_each_class(shared, dataset, every, least):
    assert terrain_scores(shared, dataset, every)["as recorded"].macro_f1 >= least


@pytest.mark.parametrize("dataset", ["stroke_treadmill", "rleg", "cali_knees"])
def test_it_invents_no_crossing_in_impaired_or_prosthetic_gait_with_any_sensor(shared, dataset):
    for condition, score in terrain_scores(shared, dataset).items():
        assert score.false_barriers.crossings == 0, condition
        assert score.false_barriers.any_barrier <= 0.01, condition


def test_the_aid_model_tells_walks_with_an_aid_from_those_without(shared):
    examples = examples_of(KstrideAid(), shared, "felius_foot_aid", every=3)
    walks = [it.description for it in examples]
    found = np.concatenate([classify_aid(it.swings, it.bout, shipped_models().aid) for it in walks])
    truth = np.concatenate([it.truth for it in examples])
    for aid in (Aid.NONE, Aid.AID):
        assert (found[truth == aid] == aid).mean() > 0.7, aid


@pytest.fixture(scope="module")
def figures(shared):
    folders = list((shared / "datasets").iterdir())
    return list(set_aside.score_set_aside(folders))


def limits_of(figure):
    has_gyroscope = figure.dataset == "hugadb_cycling" and figure.condition != NO_GYROSCOPE
    return {
        set_aside.HAS_LENGTH: (90, 100),
        set_aside.LENGTH_ERROR: (0, 8.5),  # the one person set aside is the worst of four
        set_aside.FALSE_BARRIER: (0, 1),
        set_aside.CYCLING_STRIDES: (0, 1.5 if has_gyroscope else 2),
        set_aside.CYCLING_STAIRS: (0, 0.1),
        set_aside.CYCLING_FOUND: (80, 100),
        set_aside.DESCENTS: (55, 100),
        set_aside.ASCENTS: (50, 100),
        set_aside.FALSE_STAIRS: (0, 0.5),
        set_aside.POSTURE_F1: (0.87, 1),
        set_aside.THIGH_WARNING: (100, 100) if figure.dataset in set_aside.THIGHS else (0, 0),
    }[figure.name]


def test_the_people_set_aside_keep_their_figures(figures):
    assert len(figures) == len(set_aside.CHECKS)
    assert [it for it in figures if not limits_of(it)[0] <= it.value <= limits_of(it)[1]] == []
