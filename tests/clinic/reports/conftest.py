import pytest

from tests.analytics.summary.lives import LONG_WALK, STAIRS, living
from tests.fixtures import store_analysis


@pytest.fixture
def result(period):
    """Six days at K2, from Monday 1 June 2026. The third has 1,000 steps more."""
    life = living(LONG_WALK, STAIRS, days=6).walk(3, 15, LONG_WALK[:100] * 5)
    return store_analysis(period, life.analysis())


@pytest.fixture
def client(client_for, prosthetist):
    return client_for(prosthetist)
