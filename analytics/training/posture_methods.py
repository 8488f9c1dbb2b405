"""The posture methods, by the names that `kstride evaluate` knows them."""

from itertools import product

from analytics.training.method import Method
from analytics.training.posture_task import KstridePosture
from analytics.training.published.griffiths import CLASSIFIERS, WINDOWS_S, Griffiths
from analytics.training.published.lafountain import LaFountain


def posture_methods() -> dict[str, Method]:
    """`griffiths` is his best; the rest of his comparison is named like `griffiths-svm-30s`."""
    methods: dict[str, Method] = {
        "kstride": KstridePosture(),
        "griffiths": Griffiths(),
        "lafountain": LaFountain(),
    }
    for classifier, window_s in product(CLASSIFIERS, WINDOWS_S):
        methods[f"griffiths-{classifier}-{window_s}s"] = Griffiths(window_s, classifier)
    return methods
