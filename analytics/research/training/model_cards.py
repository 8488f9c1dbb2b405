"""A model's card: what it learned from, how it scored, and where it must not be trusted."""

from collections.abc import Sequence
from textwrap import fill

from analytics.classifiers.models import AidModel, TerrainModel
from analytics.classifiers.not_assessed import counted_as_uneven
from analytics.core.labels import Terrain
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.sources import CREDITS, TEST_ONLY, UNCREDITED
from analytics.research.evaluation import markdown
from analytics.research.evaluation.method import AID, TERRAIN, Task
from analytics.research.evaluation.scores import Score
from analytics.research.evaluation.splits import FOLD_COUNT

LINE_WIDTH = 100
FEW_PEOPLE = 10
METHOD = (
    f"People were split into {FOLD_COUNT} groups. Each was scored by a model that was fitted and "
    "calibrated without it, with the sensor turned to a random angle. Strides within 0.5 s of a "
    "change of label are left out, and `unknown` counts as wrong. The model itself was then fitted "
    "to everyone. Its design was chosen with the public sets' scores in view, which flatters them."
)
COLUMNS = (
    "*Scored* counts strides. *Macro F1* gives each class the same weight, and is 1 at best. The "
    "*majority* columns score a guess of the commonest class every time. *Calibration error* is "
    "the mean gap between the model's confidence and how often it is right."
)
CROSSINGS = "A *false crossing* is level walking called a barrier for long enough to count as one."
NO_PROSTHESIS = (
    "It learned from no signal of a prosthesis. Every figure comes from intact legs, and models "
    "of this kind are known to do worse on a prosthesis."
)


def terrain_card(
    model: TerrainModel,
    recordings: Sequence[LabelledRecording],
    scores: Sequence[Score],
    simulated_walkers: int,
) -> str:
    rows = [
        (
            terrain.key,
            sum(len(score.people) for score in _holding(scores, terrain.key)),
            _treatment(terrain, model.with_gyroscope.classes),
            _treatment(terrain, model.without_gyroscope.classes),
        )
        for terrain in Terrain
        if terrain is not Terrain.UNKNOWN
    ]
    titles = ("Class", "People in sets with it", "With a gyroscope", "Without")
    limits = [
        f"`{key}` was recorded on only {people} people." for key, people, *_ in rows
        if 0 < people < FEW_PEOPLE
    ]  # fmt: skip
    limits.append("A slope is only reported in a walk whose gradient could be measured.")
    limits.append("Weak signs of a barrier, and stairs that do not rise, give level or `unknown`.")
    limits.append("Rough ground is judged against the wearer's firm ground, so it needs some.")
    limits.append("Rough ground is mostly missed in a gait unlike those that it was recorded on.")
    limits += [
        f"`{dataset}` is scored but was never learned from: it stands for an unfamiliar device."
        for dataset in sorted(TEST_ONLY & {recording.dataset for recording in recordings})
    ]
    if simulated_walkers:
        limits.append(
            f"{simulated_walkers} simulated prosthesis users helped the training. No figure comes "
            "from them, and no class is reported on their strength alone. Their strides follow "
            "plots of luo, hugadb, ncsu and tripod, so figures on those are not wholly blind."
        )
    classes = f"## Classes\n\n{markdown.table(titles, rows)}"
    return _card("Terrain model", model.version, TERRAIN, recordings, scores, limits, classes)


def aid_card(
    model: AidModel, recordings: Sequence[LabelledRecording], scores: Sequence[Score]
) -> str:
    aided = {score.dataset for score in _holding(scores, "aid")}
    places = {it.details.get("placement", "") for it in recordings if it.dataset in aided}
    limits = [
        "Experimental: it must never decide a K level.",
        "Running, walks of a few strides and sensors without a gyroscope give `unknown`.",
    ]
    if places == {"foot"}:
        limits.append(
            "Every walk with an aid was recorded on the foot, and every shank that it learned from "
            "was unaided. The accuracy proves nothing for a shank, where slowness may mislead it."
        )
    accuracy = f"Accuracy on the sets with and without an aid: {markdown.percent(model.accuracy)}."
    return _card("Walking-aid model", model.version, AID, recordings, scores, limits, accuracy)


def _holding(scores: Sequence[Score], label: str) -> list[Score]:
    """One score for each data set that has this class."""
    holding = [score for score in scores if any(it.label == label for it in score.classes)]
    return list({score.dataset: score for score in reversed(holding)}.values())


def _treatment(terrain: Terrain, learned: Sequence[Terrain]) -> str:
    if terrain in learned:
        return "Reported"
    return "Reported as `uneven`" if counted_as_uneven(terrain, learned) else "Not assessed"


def _card(
    title: str,
    version: str,
    task: Task,
    recordings: Sequence[LabelledRecording],
    scores: Sequence[Score],
    limits: Sequence[str],
    summary: str,
) -> str:
    used = [recording for recording in recordings if task.suits(recording)]
    limits = [_prosthesis_data(used), *limits]
    comparison = {"kstride": scores}
    sections = [
        f"# {title} {version}",
        "Written by `kstride train`.",
        summary,
        "## Limits",
        "\n".join(fill(f"- {limit}", LINE_WIDTH, subsequent_indent="  ") for limit in limits),
        f"## Data\n\n{_data_table(used)}",
        f"## Figures\n\n{fill(METHOD, LINE_WIDTH)}",
        fill(f"{COLUMNS} {CROSSINGS}" if task is TERRAIN else COLUMNS, LINE_WIDTH),
        markdown.overview(comparison),
        markdown.details(comparison),
    ]
    return "\n\n".join(sections) + "\n"


def _prosthesis_data(recordings: Sequence[LabelledRecording]) -> str:
    """How little of the data is from a prosthesis."""
    places = {it.subject: it.details.get("placement", "") for it in recordings}
    prostheses = [place for place in places.values() if "prosthe" in place]
    if not prostheses:
        return NO_PROSTHESIS
    virtual = sum("virtual" in place for place in prostheses)
    return (
        f"Of {len(places)} people, {len(prostheses) - virtual} wore a real sensor on a prosthesis, "
        f"and {virtual} more prosthesis users have a virtual one, made from motion capture. Models "
        "of this kind are known to do worse on a prosthesis than on an intact leg."
    )


def _data_table(recordings: Sequence[LabelledRecording]) -> str:
    rows = []
    for dataset in sorted({recording.dataset for recording in recordings}):
        own = [recording for recording in recordings if recording.dataset == dataset]
        people = len({recording.subject for recording in own})
        places = ", ".join(sorted({it.details.get("placement", "") for it in own}))
        credit = CREDITS.get(dataset, UNCREDITED)
        rows.append((dataset, people, places, credit.labels, credit.publication, credit.licence))
    return markdown.table(("Data set", "People", "Sensor", "Labels", "Source", "Licence"), rows)
