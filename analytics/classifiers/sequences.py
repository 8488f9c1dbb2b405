"""Arithmetic along walks. Nothing here reaches from one walk into the next."""

from collections.abc import Iterator

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled

BATCH_STRIDES = 4096  # keeps the features in the CPU's cache, however long the period is


def batches(bout: Integers) -> Iterator[slice]:
    """The rows in batches of whole walks."""
    start = 0
    while start < len(bout):
        last_walk = bout[min(start + BATCH_STRIDES, len(bout)) - 1]
        stop = int(np.searchsorted(bout, last_walk, side="right"))
        yield slice(start, stop)
        start = stop


def neighbours(bout: Integers, offset: int) -> Integers:
    """The row before each (-1) or after it (1), or its own row where its walk has no such."""
    rows = np.arange(len(bout))
    others = (rows + offset).clip(0, len(bout) - 1)
    return np.where(bout[others] == bout, others, rows)


def walk_means(values: Floats, bout: Integers) -> Floats:
    """A row a walk: each column's mean over the strides in which it was measured."""
    first = np.flatnonzero(np.diff(bout, prepend=-1))
    measured = ~np.isnan(values)
    sums = np.add.reduceat(np.where(measured, values, 0), first)
    counts = np.add.reduceat(measured, first, dtype=values.dtype)
    return np.divide(sums, counts, out=np.full_like(sums, np.nan), where=counts > 0)


@compiled
def local_mean(values: Floats, bout: Integers, reach: int) -> Floats:
    """Each column's mean over the strides up to `reach` away."""
    means = np.zeros_like(values)
    for row in range(len(values)):
        count = 0
        for other in range(max(row - reach, 0), min(row + reach + 1, len(values))):
            if bout[other] == bout[row]:
                count += 1
                for column in range(values.shape[1]):
                    means[row, column] += values[other, column]
        for column in range(values.shape[1]):
            means[row, column] /= count
    return means


@compiled
def forward_backward(
    likelihood: Floats, bout: Integers, start: Floats, transition: Floats
) -> Floats:
    """Each class's probability at each stride, given the whole walk, in a hidden Markov model."""
    count, classes = likelihood.shape
    belief = np.zeros((count, classes))
    for row in range(count):
        opens = row == 0 or bout[row] != bout[row - 1]
        for now in range(classes):
            expected = start[now] if opens else 0.0
            for before in range(0 if opens else classes):
                expected += belief[row - 1, before] * transition[before, now]
            belief[row, now] = expected * likelihood[row, now]
        _normalise(belief[row])
    ahead, later = np.ones(classes), np.ones(classes)
    for row in range(count - 2, -1, -1):
        later, ahead = ahead, later
        for now in range(classes):
            ahead[now] = 0.0 if bout[row] == bout[row + 1] else 1.0
            for after in range(classes if bout[row] == bout[row + 1] else 0):
                ahead[now] += transition[now, after] * likelihood[row + 1, after] * later[after]
            belief[row, now] *= ahead[now]
        _normalise(ahead)
        _normalise(belief[row])
    return belief


@compiled
def _normalise(chances: Floats) -> None:
    total = 0.0
    for chance in chances:
        total += chance
    for index in range(len(chances)):
        chances[index] /= total
