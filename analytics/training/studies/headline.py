"""Each paper's figure, its method on our data, and Kstride."""

from collections.abc import Iterator, Sequence

from analytics.training import markdown, wassall_dataset
from analytics.training.comparison import methods_by_task
from analytics.training.markdown import brief
from analytics.training.studies.bench import Bench
from analytics.training.studies.papers import CLAIMS, Claim

# The sets that hold several classes of each task, at a rate that the papers' methods can use.
DATASETS = {
    "terrain": (wassall_dataset.DATASET, "ncsu", "hugadb", "luo", "nacob"),
    "aid": (wassall_dataset.DATASET, "felius_foot_aid"),
    "thigh": ("selfback_thigh",),
    "posture": ("upfall",),
}
TITLES = ("Data set", "Method", "Published, mixed", "Published, unseen", "Mixed", "Unseen")
NO_DATA = "Not run: none of the data sets that it needs was given."


def claim_cells(bench: Bench, task: str, claim: Claim, dataset: str) -> list[str]:
    """The cells under TITLES."""
    trial = claim.method, methods_by_task(bench.budget)[task][claim.method], dataset
    ours = brief(bench.mixed(*trial)), brief(bench.unseen(*trial))
    return [f"`{dataset}`", f"`{claim.method}`", claim.mixed, claim.unseen, *ours]


def table_or_excuse(titles: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return markdown.table(titles, rows) if rows else NO_DATA


def headline(bench: Bench, task: str) -> str:
    rows = [
        [*claim_cells(bench, task, claim, dataset), brief(bench.kstride(task, dataset))]
        for dataset in bench.present(*DATASETS[task])
        for claim in CLAIMS[task]
    ]
    return table_or_excuse((*TITLES, "Kstride, unseen"), rows)


def verdicts(bench: Bench) -> str:
    titles = ("Task", "Data set", "People", "Commonest class", "Best published method")
    return table_or_excuse((*titles, "Its score", "Kstride", "Ahead"), list(_verdicts(bench)))


def _verdicts(bench: Bench) -> Iterator[Sequence[object]]:
    for task, claims in CLAIMS.items():
        methods = methods_by_task(bench.budget)[task]
        for dataset in bench.present(*DATASETS[task]):
            tried = {
                it.method: bench.unseen(it.method, methods[it.method], dataset) for it in claims
            }
            scores = {name: score for name, score in tried.items() if score}
            ours = bench.kstride(task, dataset)
            if not ours or not scores:
                continue
            name, best = max(scores.items(), key=lambda pair: pair[1].macro_f1)
            lead = round(ours.macro_f1, 2) - round(best.macro_f1, 2)
            ahead = "Kstride" if lead > 0 else f"**`{name}`**" if lead < 0 else "Neither"
            majority = f"{ours.majority_accuracy:.0%} / {ours.majority_macro_f1:.2f}"
            about = task, f"`{dataset}`", len(ours.people), majority
            yield *about, f"`{name}`", brief(best), brief(ours), ahead
