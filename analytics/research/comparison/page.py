"""Fill the comparison page, whose words are in `page.md`, with each study's table."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from importlib.resources import files
from string import Template

from analytics.research.comparison import variations
from analytics.research.comparison.bench import Bench
from analytics.research.comparison.headline import DATASETS, challengers, headline, verdicts
from analytics.research.comparison.importance import feature_importance
from analytics.research.comparison.placement import sensor_placement
from analytics.research.published.budget import AS_PUBLISHED

STUDIES: Mapping[str, Callable[[Bench], str]] = {
    **{task: partial(headline, task=task) for task in DATASETS},
    "verdicts": verdicts,
    "challengers": challengers,
    "classes": variations.class_counts,
    "features": variations.wassall_features,
    "learning": variations.learning_curve,
    "importance": feature_importance,
    "placement": sensor_placement,
    "regimes": variations.own_data,
    "labels": variations.label_detail,
    "windows": variations.posture_windows,
}
CAP_WORDS = {
    "rows": "{:,} strides or windows a model",
    "trees": "{} trees in Wassall's forests",
    "units": "{} units in an LSTM",
    "epochs": "{} epochs",
}


def write_page(bench: Bench) -> str:
    tables = {name: study(bench) for name, study in STUDIES.items()}
    usual = asdict(AS_PUBLISHED)
    chosen = {name: value for name, value in asdict(bench.budget).items() if value != usual[name]}
    words = Template(files(__package__).joinpath("page.md").read_text(encoding="utf-8"))
    return words.substitute(
        tables,
        options="".join(f" --{name} {value}" for name, value in chosen.items()),
        caps=_caps(chosen),
        refusals=refusals(bench),
    )


def refusals(bench: Bench) -> str:
    lines = [f"- Not run: {title}. {cause}" for title, cause in bench.refusals.items()]
    return "\n".join(lines) or "Every trial ran."


def _caps(chosen: Mapping[str, int]) -> str:
    caps = [words.format(chosen[name]) for name, words in CAP_WORDS.items() if name in chosen]
    if not caps:
        return "The published methods were trained at their full size."
    return (
        f"**The published methods' training was capped.** The caps were {'; '.join(caps)}.\n"
        "Kstride's training was not, so the caps favour Kstride, most of all against the LSTMs.\n"
        "Leave the options out to lift them."
    )
