"""Scores as Markdown tables, which read well in a terminal and in a model card."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from analytics.research.evaluation.method import AS_RECORDED
from analytics.research.evaluation.scores import Score

MAX_LISTED_PEOPLE = 25  # of more, only the worst are listed

Comparison = Mapping[str, Sequence[Score]]  # by the method's name


def table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [list(titles), *([_cell(value) for value in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)


def percent(share: float | None) -> str | None:
    return None if share is None else f"{share:.1%}"


def brief(score: Score | None) -> str:
    """Accuracy and macro F1, in one cell."""
    return f"{score.accuracy:.0%} / {score.macro_f1:.2f}" if score else "not run"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value:.3f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "" if value is None else str(value).replace("|", "/")


def _side_by_side(comparison: Comparison) -> list[tuple[str, Score]]:
    scores = [(method, score) for method, scores in comparison.items() for score in scores]
    places = list(dict.fromkeys((score.condition, score.dataset) for _, score in scores))
    return sorted(scores, key=lambda pair: places.index((pair[1].condition, pair[1].dataset)))


def report(task: str, comparison: Comparison) -> str:
    title = f"## {task.capitalize()}, on people left out of training"
    return f"{title}\n\n{overview(comparison)}\n\n{details(comparison)}\n"


def overview(comparison: Comparison) -> str:
    """The sets that hold several classes, then the errors on level ground."""
    scores = _side_by_side(comparison)
    parts = []
    if mixed := [(method, score) for method, score in scores if len(score.classes) > 1]:
        titles = ("People", "Scored", "Accuracy", "Macro F1", "Majority accuracy", "Majority F1")
        parts.append(_by_method((*titles, "Calibration error"), mixed, _headline))
    if level := [(method, score) for method, score in scores if score.false_barriers]:
        errors = ("People", "Level strides", "As stairs", "As any barrier", "As unknown")
        parts.append(_by_method((*errors, "False crossings", "Running as stairs"), level, _false))
    return "\n\n".join(parts)


def _by_method(
    titles: Sequence[str],
    scores: Sequence[tuple[str, Score]],
    figures: Callable[[Score], Sequence[object]],
) -> str:
    rows = [(it.dataset, it.condition, method, *figures(it)) for method, it in scores]
    return table(("Data set", "Condition", "Method", *titles), rows)


def _headline(score: Score) -> Sequence[object]:
    return (
        len(score.people),
        score.count,
        percent(score.accuracy),
        score.macro_f1,
        percent(score.majority_accuracy),
        score.majority_macro_f1,
        percent(score.calibration_error),
    )


def _false(score: Score) -> Sequence[object]:
    errors = score.false_barriers
    assert errors
    shares = map(percent, (errors.stairs, errors.any_barrier, errors.unknown))
    running = percent(errors.running_as_stairs)
    return len(score.people), errors.level_strides, *shares, errors.crossings, running


def details(comparison: Comparison) -> str:
    """For each set as recorded: the confusion matrix with each class's figures, and each person."""
    return "\n\n".join(
        f"### {score.dataset}, {method}\n\n{_classes(score)}\n\n{_people(score)}"
        for method, score in _side_by_side(comparison)
        if score.condition == AS_RECORDED
    )


def _classes(score: Score) -> str:
    called = [f"Called {label}" for label in score.classes[0].called]
    rows = [(it.label, *it.called.values(), it.precision, it.recall, it.f1) for it in score.classes]
    return table(("Truth", *called, "Precision", "Recall", "F1"), rows)


def _people(score: Score) -> str:
    worst = sorted(score.people, key=lambda person: person.accuracy)[:MAX_LISTED_PEOPLE]
    title = "Person" if len(worst) == len(score.people) else f"Worst of {len(score.people)} people"
    rows = [(it.subject, it.count, percent(it.accuracy), it.macro_f1) for it in worst]
    return table((title, "Scored", "Accuracy", "Macro F1"), rows)
