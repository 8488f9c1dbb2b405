"""Arithmetic on single vectors, on rows of them, and with directions known once a second."""

import math

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, unsigned

TINY = 1e-12  # keeps a division by nothing finite
POWER_ITERATIONS = 8  # a main axis with twice the next one's variance is then found to under 1°


Vector = tuple[float, float, float]


@compiled
def at(vectors: Floats, row: int) -> Vector:
    return vectors[unsigned(row), 0], vectors[unsigned(row), 1], vectors[unsigned(row), 2]


@compiled
def put(vectors: Floats, row: int, vector: Vector) -> None:
    vectors[unsigned(row), 0], vectors[unsigned(row), 1], vectors[unsigned(row), 2] = vector


@compiled
def mix(a: Vector, of_a: float, b: Vector, of_b: float) -> Vector:
    return a[0] * of_a + b[0] * of_b, a[1] * of_a + b[1] * of_b, a[2] * of_a + b[2] * of_b


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@compiled
def length(vector: Vector) -> float:
    return math.sqrt(dot(vector, vector))


@compiled
def unit(vector: Vector) -> Vector:
    size = length(vector) + TINY
    return vector[0] / size, vector[1] / size, vector[2] / size


@compiled
def lengths(vectors: Floats) -> Floats:
    result = np.empty(len(vectors))
    for row in range(len(vectors)):
        result[row] = length(at(vectors, row))
    return result


@compiled
def along(vectors: Floats, directions: Floats, second: Integers) -> Floats:
    """Each sample's component along its second's direction."""
    result = np.empty(len(vectors))
    for row in range(len(vectors)):
        result[row] = dot(at(vectors, row), at(directions, second[row]))
    return result


@compiled
def across(vectors: Floats, directions: Floats, second: Integers) -> Floats:
    """Each sample without its component along its second's direction."""
    result = np.empty(vectors.shape)
    for row in range(len(vectors)):
        vector, direction = at(vectors, row), at(directions, second[row])
        put(result, row, mix(vector, 1.0, direction, -dot(vector, direction)))
    return result


@compiled
def weighted_sums(vectors: Floats, weights: Floats, second: Integers) -> Floats:
    """The sum of `vectors * weights` in each second."""
    sums, row = np.empty((second[-1] + 1, 3)), 0
    for now in range(len(sums)):
        total = (0.0, 0.0, 0.0)
        while row < len(vectors) and second[unsigned(row)] == now:
            total = mix(total, 1.0, at(vectors, row), weights[unsigned(row)])
            row += 1
        put(sums, now, total)
    return sums


@compiled
def scatter(vectors: Floats, second: Integers) -> Floats:
    """The sum of the vectors' outer products in each second, as a row of nine."""
    sums, row = np.empty((3 * (second[-1] + 1), 3)), 0
    for now in range(second[-1] + 1):
        x = y = z = (0.0, 0.0, 0.0)
        while row < len(vectors) and second[unsigned(row)] == now:
            v = at(vectors, row)
            x, y, z = mix(x, 1.0, v, v[0]), mix(y, 1.0, v, v[1]), mix(z, 1.0, v, v[2])
            row += 1
        put(sums, 3 * now, x)
        put(sums, 3 * now + 1, y)
        put(sums, 3 * now + 2, z)
    return sums.reshape((second[-1] + 1, 9))


@compiled
def principal_direction(scatters: Floats, row: int, guess: Vector) -> Vector:
    """One scatter's main axis, by power iteration, which leaves it on the side of the guess."""
    x = scatters[row, 0], scatters[row, 1], scatters[row, 2]
    y = scatters[row, 3], scatters[row, 4], scatters[row, 5]
    z = scatters[row, 6], scatters[row, 7], scatters[row, 8]
    for _ in range(POWER_ITERATIONS):
        guess = unit((dot(x, guess), dot(y, guess), dot(z, guess)))
    return guess
