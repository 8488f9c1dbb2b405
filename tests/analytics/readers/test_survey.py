from dataclasses import replace

import numpy as np
import pytest

from analytics.core.samples import Block
from analytics.readers.quick_survey import LANES, with_survey
from analytics.readers.survey import survey_of


def noise(count, has_gyroscope=True):
    random = np.random.default_rng(count)
    acc, gyro = random.normal(3, 1, (2, count, 3)).astype(np.float32)
    return Block(random.normal(0.01, 0.02, count).cumsum(), acc, -gyro if has_gyroscope else None)


@pytest.mark.parametrize("has_gyroscope", [True, False])
@pytest.mark.parametrize("count", [1, 2, LANES // 3, LANES, LANES + 1, LANES + 2, 5000])
def test_the_compiled_survey_equals_the_plain_one(count, has_gyroscope):
    block = noise(count, has_gyroscope)
    quick, plain = with_survey(block).survey, survey_of(block)

    assert quick[:3] == plain[:3]
    np.testing.assert_allclose(quick.acc_sums_mps2, plain.acc_sums_mps2, rtol=1e-12)


def test_a_part_or_a_changed_copy_of_a_block_is_surveyed_afresh():
    block = with_survey(noise(100))
    doubled = replace(block, acc_mps2=2 * block.acc_mps2)

    assert survey_of(doubled).acc_mps2[1] == 2 * block.survey.acc_mps2[1]
    assert survey_of(block[:1]).acc_mps2[1] == block.acc_mps2[0].max()
