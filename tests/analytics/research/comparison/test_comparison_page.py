import re
from dataclasses import dataclass, field, replace

import numpy as np
import pytest
from click.testing import CliRunner

from analytics.research.comparison import methods as comparison, placement
from analytics.research.comparison.bench import Bench
from analytics.research.comparison.headline import challengers, verdicts
from analytics.research.comparison.importance import score_features
from analytics.research.comparison.mixed import validate_mixed
from analytics.research.comparison.variations import FewPeople
from analytics.research.evaluation.method import AS_RECORDED, TERRAIN, Prediction, make_examples
from analytics.research.published.wassall import Wassall
from clinic.cli import main
from tests.analytics.research.courses import SMALL, walkers, write_dataset

CAPS = ("--rows", 300, "--trees", 3)


@dataclass
class AlwaysLevel:
    taught: list = field(default_factory=list)
    task = TERRAIN
    conditions = (AS_RECORDED,)

    def describe(self, recording):
        time_s = np.arange(0.5, recording.samples.time_s[-1])
        return time_s, len(time_s)

    def fit(self, examples):
        self.taught = examples
        return lambda count: Prediction(np.zeros(count, int))


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """Without PyTorch, and with a stand-in for Kstride, whose training is tested elsewhere."""
    monkeypatch.setattr("analytics.research.published.lstm.find_spec", lambda name: None)
    monkeypatch.setitem(comparison.METHODS["terrain"], "kstride", AlwaysLevel())
    monkeypatch.setattr(placement, "WALKER_COUNT", 2)
    monkeypatch.setattr(placement, "STRIDES_A_TERRAIN", 5)


@pytest.fixture(scope="module")
def dataset(tmp_path_factory):
    return write_dataset(tmp_path_factory.mktemp("data") / "ncsu", walkers())


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_one_command_writes_the_whole_page(dataset, tmp_path):
    result = run("compare", dataset, *CAPS, "--out", tmp_path / "docs" / "comparison.md")
    page = (tmp_path / "docs" / "comparison.md").read_text()
    score = r"\d+% / [01]\.\d\d +\| "
    assert re.search(rf"`wassall-forest` +\| 83.6% +\| 56.9% +\| {score}\d+% / ", page)
    assert re.search(rf"terrain +\| `ncsu` .*`wassall-\w+` +\| ({score}){{2}}", page)
    assert re.search(rf"Trained at the knee +\| ({score}){{2}}", page)
    assert "--rows 300 --trees 3" in page
    assert "300 strides or windows a model; 3 trees" in page
    assert "none of the data sets that it needs" in page
    assert "Not run: sherratt on terrain of ncsu, unseen. The LSTM methods need PyTorch" in page
    assert "need PyTorch" in result.stderr


def test_kept_scores_are_reused_only_under_the_same_caps(dataset, tmp_path):
    command = ("compare", dataset, "--study", "learning", "--keep", tmp_path, *CAPS)
    first, again, reseeded = run(*command), run(*command), run(*command, "--seed", 1)
    assert again.stdout == first.stdout
    assert ["Scoring" in it.stderr for it in (first, again, reseeded)] == [True, False, True]
    for path in tmp_path.iterdir():
        path.write_text("{")
    assert run(*command).stdout == first.stdout


def test_evaluate_runs_a_variant_by_name(dataset):
    result = run("evaluate", dataset, "--task", "terrain", "--method", "wassall-knn")
    assert "### ncsu, wassall-knn" in result.stdout


def test_evaluate_says_when_nobody_has_own_data(dataset):
    result = run("evaluate", dataset, "--task", "own-data")
    assert result.exit_code == 2
    assert "no labels for own-data" in result.stderr


def test_a_published_method_that_wins_is_named(tmp_path):
    recordings = [replace(it, dataset="luo") for it in walkers()]
    assert "**`wassall-" in verdicts(Bench(recordings, SMALL, tmp_path, print))


def test_a_method_that_leads_is_tried_again_as_one_model_for_every_set(tmp_path):
    recordings = [
        replace(it, dataset=dataset, subject=f"{dataset}/{it.subject}")
        for dataset in ("luo", "nacob")
        for it in walkers()
    ]
    said = []
    table = challengers(Bench(recordings, SMALL, tmp_path, said.append))
    assert any("of every set" in line for line in said)
    assert set(re.findall(r"terrain +\| `(\w+)` .*\*\*`wassall-", table)) == {"luo", "nacob"}


def test_the_mixed_split_hides_every_tested_label():
    method = AlwaysLevel()
    examples = make_examples(method, walkers())
    outcomes = validate_mixed(method, examples, seed=0)
    for whole, taught, (tested, _) in zip(examples, method.taught, outcomes, strict=True):
        assert 0.15 < tested.scored.mean() < 0.45
        assert np.array_equal(taught.scored ^ tested.scored, whole.scored)
        assert set(taught.truth[tested.scored]) == {TERRAIN.unknown}


def test_a_learning_curve_limits_the_people_in_training():
    method = AlwaysLevel()
    FewPeople(method, 2).fit(make_examples(Wassall(), walkers()))
    assert len({example.subject for example in method.taught}) == 2


def test_each_ranking_finds_the_one_feature_that_matters():
    features = np.random.default_rng(0).normal(size=(300, 12))
    scores = score_features(features, (features[:, 7] > 0).astype(int), SMALL)
    assert scores.argmax(axis=1).tolist() == [7, 7, 7]
