"""Each paper's figure, its method on our data, and Kstride."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytics.research.comparison.bench import Bench
from analytics.research.comparison.methods import methods_by_task
from analytics.research.comparison.papers import CLAIMS, Claim
from analytics.research.datasets import wassall as wassall_dataset
from analytics.research.evaluation import markdown
from analytics.research.evaluation.markdown import brief
from analytics.research.evaluation.scores import Score

# The sets that hold several classes of each task, at a rate that the papers' methods can use.
DATASETS = {
    "terrain": (wassall_dataset.DATASET, "ncsu", "hugadb", "luo", "nacob"),
    "aid": (wassall_dataset.DATASET, "felius_foot_aid"),
    "thigh": ("selfback_thigh",),
    "posture": ("upfall",),
}
TITLES = (
    "Data set",
    "Method",
    "Paper, same people",
    "Paper, new people",
    "Here, same people",
    "Here, new people",
)
NO_DATA = "Not run: none of the data sets that it needs was given."


@dataclass(frozen=True)
class HeadToHead:
    """A published method against Kstride, on the unseen people of one data set."""

    task: str
    dataset: str
    method: str
    theirs: Score
    ours: Score

    @property
    def our_lead(self) -> float:
        return round(self.ours.macro_f1, 2) - round(self.theirs.macro_f1, 2)

    def cells(self) -> tuple[str, str, str]:
        lead = self.our_lead
        ahead = "Kstride" if lead > 0 else f"**`{self.method}`**" if lead < 0 else "Neither"
        return brief(self.theirs), brief(self.ours), ahead


def claim_cells(bench: Bench, task: str, claim: Claim, dataset: str) -> list[str]:
    """The cells under TITLES."""
    trial = claim.method, methods_by_task(bench.budget)[task][claim.method], dataset
    ours = brief(bench.mixed(*trial)), brief(bench.unseen(*trial))
    return [f"`{dataset}`", f"`{claim.method}`", claim.mixed, claim.unseen, *ours]


def table_or_excuse(titles: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return markdown.table(titles, rows) if rows else NO_DATA


def headline(bench: Bench, task: str) -> str:
    rows = [
        claim_cells(bench, task, claim, dataset)
        for dataset in bench.present(*DATASETS[task])
        for claim in CLAIMS[task]
    ]
    return table_or_excuse(TITLES, rows)


def verdicts(bench: Bench) -> str:
    titles = ("Task", "Data set", "People", "Commonest class", "Best published method")
    return table_or_excuse((*titles, "Its score", "Kstride", "Ahead"), list(_verdicts(bench)))


def _verdicts(bench: Bench) -> Iterator[Sequence[object]]:
    for it in _head_to_heads(bench):
        majority = f"{it.ours.majority_accuracy:.0%} / {it.ours.majority_macro_f1:.2f}"
        about = it.task, f"`{it.dataset}`", len(it.ours.people), majority
        yield *about, f"`{it.method}`", *it.cells()


def challengers(bench: Bench) -> str:
    """Each method that leads on one set, trained as a default must be: once, for all the sets."""
    leaders = dict.fromkeys((it.task, it.method) for it in _head_to_heads(bench) if it.our_lead < 0)
    rows = []
    for task, name in leaders:
        datasets = bench.present(*DATASETS[task])
        scores = bench.pooled(name, task, datasets)
        for dataset in datasets:
            ours = bench.kstride(task, dataset)
            if ours and dataset in scores:
                pair = HeadToHead(task, dataset, name, scores[dataset], ours)
                rows.append((task, f"`{dataset}`", f"`{name}`", *pair.cells()))
    titles = ("Task", "Data set", "Method", "Its score", "Kstride", "Ahead")
    return markdown.table(titles, rows) if rows else "No published method leads on any data set."


def _head_to_heads(bench: Bench) -> Iterator[HeadToHead]:
    for task, claims in CLAIMS.items():
        methods = methods_by_task(bench.budget)[task]
        for dataset in bench.present(*DATASETS[task]):
            tried = {
                it.method: bench.unseen(it.method, methods[it.method], dataset) for it in claims
            }
            scores = {name: score for name, score in tried.items() if score}
            ours = bench.kstride(task, dataset)
            if ours and scores:
                best = max(scores, key=lambda name: scores[name].macro_f1)
                yield HeadToHead(task, dataset, best, scores[best], ours)
