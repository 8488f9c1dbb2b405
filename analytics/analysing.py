"""From files to results in one call, as a script or the command line wants it."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import get_args
from zoneinfo import ZoneInfo

from analytics.archive import Results, tabulate
from analytics.classifiers.models import Models
from analytics.errors import UnusableInputError
from analytics.gait.geometry import DEFAULT_SENSOR_HEIGHT_M, SENSOR_HEIGHT_RANGE_M
from analytics.gathering import Gathered, gather
from analytics.memory import drain
from analytics.personal.model import PersonalModel, load_any_model
from analytics.pipeline import combine
from analytics.readers.recording import ReadOptions
from analytics.results import Placement
from analytics.summary.rules import Rules
from analytics.summary.summarise import summarise
from analytics.zones import find_zone

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Setup:
    """How the sensor was worn, and what judges it. It is checked before any file is read."""

    zone: ZoneInfo
    sensor_height_m: float
    placement: Placement
    model: Models | PersonalModel | None

    def __post_init__(self) -> None:
        lowest_m, highest_m = SENSOR_HEIGHT_RANGE_M
        if not lowest_m <= self.sensor_height_m <= highest_m:
            raise UnusableInputError(
                f"The sensor's height must be from {lowest_m} to {highest_m} m above the ankle."
            )
        if self.placement not in get_args(Placement):
            raise UnusableInputError(f"The placement must be {' or '.join(get_args(Placement))}.")
        if self.model and self.placement == "thigh":
            raise UnusableInputError("A model file is for a sensor on the shank, not the thigh.")


def analyse(
    files: AnyPath | Iterable[AnyPath],
    *,
    timezone: str = "UTC",
    options: ReadOptions | None = None,
    rules: Rules | None = None,
    sensor_height_m: float = DEFAULT_SENSOR_HEIGHT_M,
    placement: Placement = "shank",
    model: AnyPath | None = None,
    progress: bool = False,
) -> Results:
    """Analyse one wearer's files, folders or zips as one monitoring period.

    `timezone` is the wearer's, such as "Europe/London". `options` supply what a file does not
    state, and `rules` say which days count and what counts as evidence. `sensor_height_m` is from
    the ankle. `model` is a file from `kstride train` or `kstride personalise`. `progress` shows a
    bar on standard error.

    A path that gives no usable recording raises `UnusableFileError`. An unusable file beside
    usable ones in a folder or zip is left out, and named in the results' `warnings`.
    """
    paths = [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
    if not paths:
        raise UnusableInputError("No file was given.")
    given = load_any_model(Path(model)) if model else None
    setup = Setup(find_zone(timezone), sensor_height_m, placement, given)
    gathered = gather(paths, setup.zone, options, progress)
    if gathered.failures:
        raise gathered.failures[0]
    return conclude(gathered, setup, rules or Rules())


def conclude(gathered: Gathered, setup: Setup, rules: Rules) -> Results:
    """This empties `gathered.extractions`, so that each is freed as it is merged."""
    analysis = combine(
        drain(gathered.extractions),
        setup.zone,
        setup.sensor_height_m,
        models=setup.model if isinstance(setup.model, Models) else None,
        personal=setup.model if isinstance(setup.model, PersonalModel) else None,
        placement=setup.placement,
    ).with_warnings(fault.as_warning() for fault in gathered.faults)
    return tabulate(analysis, summarise(analysis, rules))
