import numpy as np
import pytest

from analytics.gait.swings import Swings
from analytics.personal.alignment import Tap, align, episodes_of
from tests.analytics.personal.courses import COURSE, HOME, course


def test_late_and_unsteady_taps_are_found_among_other_walking():
    whole = course(HOME + COURSE + HOME[:2])
    own = whole.taps[2 * len(HOME) : 2 * len(HOME + COURSE)]
    start_s, slips_s = own[0].at_s, np.random.default_rng(0).uniform(0, 0.8, len(own))
    taps = [
        tap.model_copy(update={"at_s": tap.at_s - start_s + slip_s})
        for tap, slip_s in zip(own, slips_s, strict=True)
    ]
    found = align(taps, whole.extraction.swings)
    assert found.is_sure
    assert found.offset_s == pytest.approx(start_s - slips_s.mean(), abs=0.5)


def test_a_recording_that_begins_with_the_first_step_is_aligned():
    walk = course(lead_s=1)
    found = align(walk.phone_taps, walk.extraction.swings)
    assert found.is_sure
    assert found.offset_s == pytest.approx(walk.taps[0].at_s, abs=0.5)


def test_another_walk_is_not_taken_for_the_course():
    assert not align(course().phone_taps, course(HOME, seed=1).extraction.swings).is_sure


def test_a_course_that_fits_in_two_places_is_not_sure():
    twice = course(COURSE[:2] * 2)
    assert not align(twice.phone_taps[:4], twice.extraction.swings).is_sure


def test_nothing_is_aligned_without_walking_on_both_sides():
    assert align(course().phone_taps, Swings.empty()) is None
    assert align([Tap(at_s=0, terrain="stop")], course().extraction.swings) is None


def test_taps_before_the_first_sample_are_cut_off():
    taps = [Tap(at_s=at_s, terrain=key) for at_s, key in ((0, "grass"), (4, "level"), (9, "stop"))]
    assert [(it.start_s, it.end_s, it.terrain) for it in episodes_of(taps, -5)] == [(0, 4, "level")]
