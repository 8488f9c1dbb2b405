import functools
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from analytics.classifiers.baseline import find_baselines
from analytics.classifiers.features import Walking
from analytics.classifiers.models import shipped_models
from analytics.classifiers.terrain import centre_on_firm_ground
from analytics.core.labels import STAIRS, Aid, Terrain
from analytics.gait.bouts import group_into_bouts
from analytics.gait.stride_length import DEFAULT_SENSOR_HEIGHT_M, measure_geometry
from analytics.personal.cross_validation import compare_with_general
from analytics.personal.fitting import personalise
from analytics.pipeline import combine
from tests.analytics.personal.courses import HOME, course


def fit(episodes, walk=None):
    swings = (walk or course()).extraction.swings
    return personalise(swings, episodes, shipped_models(), DEFAULT_SENSOR_HEIGHT_M)


@functools.cache
def personal():
    return fit(course().episodes)


def at_home(model, **options):
    return combine([course(HOME, seed=1, **options).extraction], ZoneInfo("UTC"), personal=model)


def relabelled(change):
    return [episode.model_copy(update=change(episode)) for episode in course().episodes]


def test_it_cuts_the_errors_after_the_sensor_is_remounted():
    truth = course(HOME, seed=1).truth
    before, after = at_home(None), at_home(personal())
    assert np.count_nonzero(before.strides.terrain != truth) >= 15
    assert np.count_nonzero(after.strides.terrain != truth) <= 4
    versions = after.findings.versions
    assert versions.is_terrain_personal
    assert versions.calibration == personal().check
    assert versions.terrain_model != before.findings.versions.terrain_model


def test_the_second_pass_centres_on_firm_ground_and_keeps_the_scale():
    swings, bout = group_into_bouts(course().extraction.swings)
    walking = Walking(swings, bout, measure_geometry(swings, bout, DEFAULT_SENSOR_HEIGHT_M))
    networks, is_rough = personal().terrain.with_gyroscope, course().truth == Terrain.UNEVEN

    def baselines(walking):
        baseline = np.zeros(len(walking), int)
        return find_baselines(walking, baseline, networks.first_look, networks.typical.values)

    first, baseline = baselines(walking), np.zeros(len(walking), int)
    second = centre_on_firm_ground(first, networks, walking, baseline, is_rough.astype(float))
    level_only = baselines(walking.take(~is_rough))
    assert networks.looks_twice
    assert first.mean != pytest.approx(level_only.mean, abs=0.1)
    assert second.mean == pytest.approx(level_only.mean, abs=1e-3)
    assert second.spread == pytest.approx(first.spread)


def test_a_day_with_no_rough_ground_is_given_none():
    indoors = course((("level", 60), ("level", 25), ("level", 40)), seed=2)
    analysis = combine([indoors.extraction], ZoneInfo("UTC"), personal=personal())
    assert set(analysis.strides.terrain) == {Terrain.LEVEL}


def test_stairs_that_were_not_walked_are_still_recognised():
    truth = course(HOME, seed=1).truth
    on_stairs = np.isin(truth, STAIRS)
    assert set(personal().check.strides) == {"level", "uneven"}
    assert (at_home(personal()).strides.terrain == truth)[on_stairs].mean() >= 0.9


def test_grass_gets_its_own_name():
    model = fit(relabelled(lambda it: {"terrain": it.terrain.replace("uneven", "grass")}))
    analysis, truth = at_home(model), course(HOME, seed=1).truth
    assert (analysis.strides.terrain[truth == Terrain.UNEVEN] == Terrain.GRASS).mean() >= 0.8
    assert "grass" not in analysis.findings.terrain_not_assessed


def test_a_model_that_is_no_better_falls_back_and_says_so():
    model = fit([episode for episode in course().episodes if episode.terrain == "level"])
    general, fallen_back = at_home(None), at_home(model)
    assert model.terrain is None
    assert fallen_back.strides.terrain.tolist() == general.strides.terrain.tolist()
    assert fallen_back.findings.versions.terrain_model == shipped_models().terrain.version
    assert "did no better" in fallen_back.findings.warnings[0]


def test_another_kind_of_sensor_gets_the_general_model():
    findings = at_home(personal(), has_gyroscope=False).findings
    assert not findings.versions.is_terrain_personal
    assert "recorded with a gyroscope" in findings.warnings[0]


def test_what_an_accelerometer_cannot_show_is_not_learned():
    walk = course(has_gyroscope=False)
    check = fit(walk.episodes, walk).check
    assert (set(check.strides), set(check.strides_not_learned)) == ({"level"}, {"uneven"})


@pytest.mark.parametrize("aided", ["level", "uneven"])
def test_aid_use_is_learned_whichever_way_it_changes_the_gait(aided):
    model = fit(relabelled(lambda it: {"aid": "aid" if it.terrain == aided else "none"}))
    truth, aids = course(HOME, seed=1).truth, at_home(model).strides.aid
    assert model.check.aid.personal_errors <= model.check.aid.strides / 10
    assert set(aids[truth == Terrain.from_key(aided)]) == {Aid.AID}


def test_no_episode_is_tested_by_a_model_that_learned_from_it():
    episode = np.repeat(np.arange(8), 10)
    truth = episode % 2

    def memorise(rows):
        return np.where(np.isin(episode, episode[rows]), truth, -1)

    contest = compare_with_general(truth, episode, np.ones(80, bool), truth, memorise)
    assert (contest.strides, contest.general_errors, contest.personal_errors) == (80, 0, 80)
