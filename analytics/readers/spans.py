"""Stretches of time, collected in bounded memory."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.readers.limits import MAX_SPANS
from analytics.readers.recording import Span

TOUCHING_S = 0.001


class Spans:
    """Spans that touch are joined. When there are too many, so are those ever further apart."""

    def __init__(self) -> None:
        self._spans = np.empty((0, 2))
        self._join_within_s = TOUCHING_S

    def add(self, starts_s: ArrayLike, ends_s: ArrayLike) -> None:
        added = np.column_stack([np.atleast_1d(starts_s), np.atleast_1d(ends_s)])
        if not len(added):
            return
        spans = np.concatenate([self._spans, added])
        self._spans = spans[np.argsort(spans[:, 0], kind="stable")]
        self._join()
        while len(self._spans) > MAX_SPANS:
            self._join_within_s *= 2
            self._join()

    def since(self, origin_s: float) -> tuple[Span, ...]:
        """The spans counted from `origin_s`, without what lies before it."""
        spans = np.maximum(self._spans - origin_s, 0).round(6)
        return tuple((start, end) for start, end in spans.tolist() if end > start)

    def _join(self) -> None:
        starts_s, ends_s = self._spans[:, 0], np.maximum.accumulate(self._spans[:, 1])
        apart = starts_s[1:] - ends_s[:-1] > self._join_within_s
        self._spans = np.column_stack([starts_s[np.r_[True, apart]], ends_s[np.r_[apart, True]]])
