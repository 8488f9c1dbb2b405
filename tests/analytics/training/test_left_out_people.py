"""Real people whom these models have not seen.

Half the people are left out, so slopes may be learned from one person. The macro F1 and
any-barrier bounds are therefore floors below the targets; `kstride evaluate` measures those.
"""

import pytest

from analytics.training.aid import KstrideAid
from analytics.training.comparison import score_method
from analytics.training.datasets import read_dataset
from analytics.training.method import AS_RECORDED, TERRAIN, make_examples
from analytics.training.published.budget import Budget
from analytics.training.published.wassall import Wassall
from analytics.training.scores import score_outcomes
from analytics.training.splits import split_by_person
from analytics.training.terrain import KstrideTerrain


def read(shared, *names):
    return [it for name in names for it in read_dataset(shared / "datasets" / name)]


@pytest.fixture(scope="module")
def terrain_scores(shared):
    """Two folds and four sets keep this quick, and leave less to learn from than is shipped."""
    method = KstrideTerrain(simulated_walkers=12)
    examples = make_examples(method, read(shared, "hugadb", "luo", "ncsu", "stroke_treadmill"))
    outcomes = []
    for training, left_out in split_by_person(examples, fold_count=2):
        predict = method.fit(training)
        outcomes += [(example, predict(example.description)) for example in left_out]
    scores = score_outcomes(TERRAIN, outcomes)
    return {score.dataset: score for score in scores if score.condition == AS_RECORDED}


@pytest.mark.parametrize(("dataset", "least"), [("hugadb", 0.95), ("ncsu", 0.88), ("luo", 0.7)])
def test_terrain_macro_f1(terrain_scores, dataset, least):
    assert terrain_scores[dataset].macro_f1 >= least


def test_level_walking_after_a_stroke_is_not_taken_for_barriers(terrain_scores):
    errors = terrain_scores["stroke_treadmill"].false_barriers
    assert errors.stairs <= 0.003
    assert errors.any_barrier <= 0.035
    assert errors.unknown <= 0.1


def test_running_is_not_taken_for_stairs(terrain_scores):
    assert terrain_scores["hugadb"].false_barriers.running_as_stairs <= 0.02


def test_confidence_matches_accuracy(terrain_scores):
    assert terrain_scores["hugadb"].calibration_error <= 0.05


def test_aid_use_beats_wassalls_published_figure(shared):
    (score,) = score_method(KstrideAid(), read(shared, "felius_foot_aid"))
    assert score.accuracy > 0.65


def test_wassalls_method_learns_terrain(shared):
    (score,) = score_method(Wassall(TERRAIN, budget=Budget(trees=30)), read(shared, "luo"))
    assert score.macro_f1 > 0.7
