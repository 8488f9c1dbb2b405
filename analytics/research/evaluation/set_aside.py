"""Score Kstride as it is shipped, through the whole pipeline, on the people set aside from design.

They are the second, fifth, eighth... person of each data set, by name. A set of one person cannot
be divided, so it is scored whole, and its figure is not blind.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.labels import ROUGH_GROUND, SLOPES, STAIRS, State, Terrain
from analytics.core.samples import Block
from analytics.pipeline import combine, extract
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.reading import read_people
from analytics.research.datasets.strides import find_walking
from analytics.research.evaluation.method import AS_RECORDED, CONDITIONS, NO_GYROSCOPE
from analytics.research.evaluation.posture import POSTURE, scored_times_s
from analytics.research.evaluation.scores import macro_f1
from analytics.research.evaluation.stride_scores import Figure
from analytics.results.analysis import Analysis, Placement
from analytics.thigh.recognising import looks_like_thigh

JOINED = "strides joined"
BARRIERS = (*STAIRS, *SLOPES, *ROUGH_GROUND)
THIGHS = ("dsads_thigh", "harth_thigh", "selfback_thigh")
SHANKS = ("hugadb", "ncsu", "realworld", "rleg", "stroke_treadmill", "upfall")

Values = Callable[[LabelledRecording, Analysis], np.ndarray]


def _percent(values: np.ndarray) -> float:
    return 100 * float(values.mean())


@dataclass(frozen=True)
class Check:
    """One figure: `pool` over the `values` of every recording."""

    name: str
    dataset: str
    values: Values
    condition: str = AS_RECORDED
    pool: Callable[[np.ndarray], float] = _percent
    unit: str = "%"


def _called(label: str, classes: Sequence[Terrain]) -> Values:
    def values(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
        strides = analysis.strides
        return np.isin(strides.terrain, classes)[recording.labels_at(strides.elapsed_s) == label]

    return values


def _has_length(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
    return np.isfinite(analysis.strides.length_m)


def _length_errors(recording: LabelledRecording, analysis: Analysis) -> Floats:
    """A stride that was found but not measured is infinitely wrong."""
    strides = analysis.strides
    true_m = recording.columns["stride_length_m"][recording.rows_at(strides.elapsed_s)]
    return np.nan_to_num(np.abs(strides.length_m / true_m - 1), nan=np.inf)[np.isfinite(true_m)]


def _strides_while_cycling(classes: Sequence[Terrain]) -> Values:
    """For each second of cycling, the strides of these classes that were found in it."""

    def values(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
        found_s = analysis.strides.elapsed_s[np.isin(analysis.strides.terrain, classes)]
        time_s = scored_times_s(recording)
        time_s = time_s[recording.labels_at(time_s) == "cycle"]
        return np.searchsorted(found_s, time_s + 0.5) - np.searchsorted(found_s, time_s - 0.5)

    return values


def _a_minute(each_second: np.ndarray) -> float:
    return 60 * float(each_second.mean())


def _states(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
    timeline = analysis.timeline
    return timeline.state[np.searchsorted(timeline.end_s, scored_times_s(recording))]


def _seen_cycling(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
    return _states(recording, analysis) == State.CYCLING


def _postures(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
    """The true and the found state of each labelled second."""
    true = POSTURE.truth(recording, scored_times_s(recording))
    return np.column_stack([true, _states(recording, analysis)])[true != POSTURE.unknown]


def _taken_for_thigh(recording: LabelledRecording, analysis: Analysis) -> np.ndarray:
    walking = find_walking(recording)
    return np.array([looks_like_thigh(walking.swings, walking.bout)])


HAS_LENGTH = "Strides with a length"
LENGTH_ERROR = "Median stride length error"
FALSE_BARRIER = "Level strides called a barrier"
CYCLING_STRIDES = "Strides found while cycling"
CYCLING_STAIRS = "Strides on stairs found while cycling"
CYCLING_FOUND = "Cycling recognised"
DESCENTS = "Strides down stairs found, landings included"
ASCENTS = "Strides up stairs found, landings included"
FALSE_STAIRS = "Level strides called stairs"
POSTURE_F1 = "Posture, macro F1"
THIGH_WARNING = "Recordings taken for a thigh's"
RIDES = (
    ("hugadb_cycling", AS_RECORDED),
    ("hugadb_cycling", NO_GYROSCOPE),
    ("harth_thigh", AS_RECORDED),
    ("dsads_thigh", NO_GYROSCOPE),
)
CHECKS = (
    Check(HAS_LENGTH, "rleg", _has_length),
    Check(FALSE_BARRIER, "rleg", _called("level", BARRIERS)),
    Check(LENGTH_ERROR, "cali_knees", _length_errors, JOINED, lambda it: 100 * np.median(it)),
    Check(FALSE_BARRIER, "cali_knees", _called("level", BARRIERS), JOINED),
    *(
        Check(name, dataset, _strides_while_cycling(classes), condition, _a_minute, "a minute")
        for name, classes in ((CYCLING_STRIDES, tuple(Terrain)), (CYCLING_STAIRS, STAIRS))
        for dataset, condition in RIDES
    ),
    *(Check(CYCLING_FOUND, dataset, _seen_cycling, condition) for dataset, condition in RIDES[:2]),
    Check(DESCENTS, "realworld", _called("stairs_down", [Terrain.STAIRS_DOWN])),
    Check(ASCENTS, "realworld", _called("stairs_up", [Terrain.STAIRS_UP])),
    Check(FALSE_STAIRS, "realworld", _called("level", STAIRS)),
    *(
        Check(POSTURE_F1, "upfall", _postures, condition, lambda it: macro_f1(*it.T), "")
        for condition in (AS_RECORDED, NO_GYROSCOPE)
    ),
    *(Check(THIGH_WARNING, dataset, _taken_for_thigh) for dataset in (*THIGHS, *SHANKS)),
)


def score_set_aside(datasets: Sequence[Path]) -> Iterator[Figure]:
    """A figure for each check whose data set is among the folders."""
    folders = {folder.name: folder for folder in datasets}
    analysed: dict[tuple[str, str], list[tuple[LabelledRecording, Analysis]]] = {}
    for check in CHECKS:
        if check.dataset not in folders:
            continue
        key = check.dataset, check.condition
        if key not in analysed:
            analysed[key] = list(_analyse(folders[check.dataset], check.condition))
        value = check.pool(np.concatenate([check.values(*each) for each in analysed[key]]))
        people = len({recording.subject for recording, _ in analysed[key]})
        yield Figure(check.name, *key, people, float(value), check.unit)


def _analyse(folder: Path, condition: str) -> Iterator[tuple[LabelledRecording, Analysis]]:
    """The sensor's axes are kept, since turning them would hide its clipping."""
    prepare = _joined if condition == JOINED else CONDITIONS[condition]
    for recording in map(prepare, read_people(folder, slice(1, None, 3))):
        on_thigh = "thigh" in recording.details.get("placement", "")
        placement: Placement = "thigh" if on_thigh else "shank"
        yield recording, combine([extract(recording)], ZoneInfo("UTC"), placement=placement)


def _joined(recording: LabelledRecording) -> LabelledRecording:
    """One walk, from the whole strides of trials that last only a few seconds each."""
    rows, old = recording.columns["stride"] >= 0, recording.samples
    assert old.gyro_rad_s is not None
    time_s = np.arange(rows.sum()) / recording.rate_hz
    return replace(
        recording,
        samples=Block(time_s, old.acc_mps2[rows], old.gyro_rad_s[rows]),
        columns={name: values[rows] for name, values in recording.columns.items()},
    )
