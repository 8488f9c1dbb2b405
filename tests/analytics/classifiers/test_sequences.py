from itertools import pairwise, product

import numpy as np
import pytest

from analytics.classifiers.sequences import forward_backward, local_mean, neighbours, walk_means

BOUT = np.array([1, 1, 1, 1, 2, 2], np.int32)


def every_path_summed(likelihood, start, transition):
    count, classes = likelihood.shape
    belief = np.zeros((count, classes))
    for path in product(range(classes), repeat=count):
        moves = np.prod([transition[move] for move in pairwise(path)])
        belief[range(count), path] += start[path[0]] * moves * likelihood[range(count), path].prod()
    return belief / belief.sum(axis=1, keepdims=True)


def test_decoding_equals_a_sum_over_every_path_of_each_walk():
    generator = np.random.default_rng(0)
    likelihood, start = generator.random((6, 3)), generator.dirichlet(np.ones(3))
    transition = generator.dirichlet(np.ones(3), size=3)
    expected = [every_path_summed(part, start, transition) for part in np.split(likelihood, [4])]
    found = forward_backward(likelihood, BOUT, start, transition)
    assert found == pytest.approx(np.vstack(expected))


def test_nothing_reaches_into_another_walk():
    values = np.array([[1, 2, 3, 6, 10, 20]], np.float32).T.copy()
    assert neighbours(BOUT, 1).tolist() == [1, 2, 3, 3, 5, 5]
    assert neighbours(BOUT, -1).tolist() == [0, 0, 1, 2, 4, 4]
    assert local_mean(values, BOUT, 1).ravel() == pytest.approx([1.5, 2, 11 / 3, 4.5, 15, 15])


def test_a_walks_mean_skips_what_was_not_measured():
    values = np.array([[1, np.nan, 3, 5, np.nan, np.nan]], np.float32).T
    assert walk_means(values, BOUT).ravel() == pytest.approx([3, np.nan], nan_ok=True)
