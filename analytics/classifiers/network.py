"""A small neural network as plain numbers, which outlives any library that fitted it."""

import base64
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from analytics.core.arrays import Floats
from analytics.core.documents import Document

STORED_TYPE = np.dtype("<f4")
# These bound the work that a model file can ask for, and keep every sum inside a 32-bit float.
MAX_WIDTH = 1024
MAX_LAYERS = 3
MAX_MEMBERS = 8
MAX_WEIGHT = 1e5
MIN_SPREAD = 1e-4  # a feature that varies less is a constant, and is ignored
MAX_DEVIATIONS = 4.0  # one wild feature must not outvote all the others

Width = Annotated[int, Field(ge=1, le=MAX_WIDTH)]


@lru_cache(maxsize=256)  # a few models' worth; each matrix is used for every batch of strides
def _decode(data: str) -> Floats:
    return np.frombuffer(base64.b64decode(data, validate=True), STORED_TYPE)


class Matrix(Document):
    rows: Width
    columns: Width
    data: str
    """Little-endian 32-bit floats, row by row, in Base64."""

    @classmethod
    def of(cls, values: Floats) -> Self:
        rows, columns = np.atleast_2d(values).shape
        data = base64.b64encode(values.astype(STORED_TYPE).tobytes()).decode()
        return cls(rows=rows, columns=columns, data=data)

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def values(self) -> Floats:
        return _decode(self.data).reshape(self.shape)

    @model_validator(mode="after")
    def _holds_ordinary_numbers(self) -> Self:
        if not (np.abs(self.values) <= MAX_WEIGHT).all():
            raise ValueError("a weight is not an ordinary number")
        return self


class Layer(Document):
    weights: Matrix
    bias: Matrix

    def apply(self, inputs: Floats) -> Floats:
        outputs = inputs @ self.weights.values
        outputs += self.bias.values
        return outputs


Member = Annotated[tuple[Layer, ...], Field(min_length=1, max_length=MAX_LAYERS)]


class Scaling(Document):
    """Brings each feature to zero mean and unit spread."""

    centre: Matrix
    gain: Matrix

    @classmethod
    def of(cls, features: Floats) -> Self:
        measured = np.ma.masked_invalid(features)
        spread = measured.std(axis=0).filled(0)
        gain = np.divide(1, spread, out=np.zeros_like(spread), where=spread > MIN_SPREAD)
        return cls(centre=Matrix.of(measured.mean(axis=0).filled(0)), gain=Matrix.of(gain))

    def apply(self, features: Floats) -> Floats:
        """A feature that was not measured takes its usual value."""
        inputs = np.subtract(features, self.centre.values, dtype=np.float32)
        inputs *= self.gain.values
        np.copyto(inputs, 0, where=np.isnan(inputs))
        return np.clip(inputs, -MAX_DEVIATIONS, MAX_DEVIATIONS, out=inputs)


class Network(Document):
    """Several perceptrons with ReLU units, whose scores are averaged."""

    classes: tuple[int, ...] = Field(min_length=1)
    """The label that each output stands for."""
    scaling: Scaling
    members: tuple[Member, ...] = Field(min_length=1, max_length=MAX_MEMBERS)

    @property
    def feature_count(self) -> int:
        return self.scaling.centre.columns

    def probabilities(self, features: Floats) -> Floats:
        """One row a stride, one column a class."""
        inputs = self.scaling.apply(features)
        scores = np.zeros((len(features), len(self.classes)))
        for *hidden, last in self.members:
            signal = inputs
            for layer in hidden:
                signal = layer.apply(signal)
                np.maximum(signal, 0, out=signal)
            scores += last.apply(signal) / len(self.members)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        if len(set(self.classes)) != len(self.classes):
            raise ValueError("a class is listed twice")
        if {self.scaling.centre.shape, self.scaling.gain.shape} != {(1, self.feature_count)}:
            raise ValueError("the scaling does not match the features")
        for member in self.members:
            widths = [self.feature_count, *(it.weights.columns for it in member[:-1])]
            wanted = [(shape, (1, shape[1])) for shape in pairwise([*widths, len(self.classes)])]
            if [(layer.weights.shape, layer.bias.shape) for layer in member] != wanted:
                raise ValueError("the layers do not fit together")
        return self
