"""Run the pipeline on files, folders and zips, as a script or the command line wants it."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from zoneinfo import ZoneInfo

from analytics.core.errors import UnusableFileError, UnusableInputError
from analytics.core.time_zones import find_zone
from analytics.extract_files import Outcome, extract_all
from analytics.gait.stride_length import DEFAULT_SENSOR_HEIGHT_M
from analytics.period.extraction import Extraction
from analytics.period.start_times import find_unplaceable
from analytics.personal.model import PersonalModel, load_any_model
from analytics.pipeline import Setup
from analytics.readers.opening import open_paths
from analytics.readers.recording import ReadOptions
from analytics.result_folder import Results, tabulate
from analytics.results.analysis import Placement
from analytics.summary.corrections import apply_corrections
from analytics.summary.rules import Rules
from analytics.summary.summary import summarise

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class FilesRead:
    """What could be read. One unusable recording does not spoil the others."""

    extractions: list[Extraction]
    faults: list[UnusableFileError]
    failures: list[UnusableFileError]  # the faults of the paths that gave nothing at all


def read_files(
    paths: Iterable[Path],
    zone: ZoneInfo,
    options: ReadOptions | None = None,
    progress: bool = False,
) -> FilesRead:
    """Extract every recording that the paths hold."""
    found = list(open_paths(paths, options))
    outcomes = _place(extract_all([recording for _, recording in found], progress), zone)
    by_path = [(path, outcome) for (path, _), outcome in zip(found, outcomes, strict=True)]
    useful = {path for path, outcome in by_path if isinstance(outcome, Extraction)}
    faults = [(path, it) for path, it in by_path if isinstance(it, UnusableFileError)]
    return FilesRead(
        extractions=[outcome for outcome in outcomes if isinstance(outcome, Extraction)],
        faults=[fault for _, fault in faults],
        failures=[fault for path, fault in faults if path not in useful],
    )


def _place(outcomes: list[Outcome], zone: ZoneInfo) -> list[Outcome]:
    """A recording that cannot be put on one clock with the rest becomes a fault."""
    read = [(n, it.info) for n, it in enumerate(outcomes) if isinstance(it, Extraction)]
    for index, cause in find_unplaceable([info for _, info in read], zone).items():
        number, info = read[index]
        outcomes[number] = UnusableFileError(info.name, cause)
    return outcomes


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
    setup = set_up(find_zone(timezone), sensor_height_m, placement, Path(model) if model else None)
    read = read_files(paths, setup.zone, options, progress)
    if read.failures:
        raise read.failures[0]
    return make_results(read, setup, rules or Rules())


def set_up(zone: ZoneInfo, height_m: float, placement: Placement, model: Path | None) -> Setup:
    """Check the user's choices, and load their model file, which may be of either kind."""
    given = load_any_model(model) if model else None
    if given and placement == "thigh":
        raise UnusableInputError("A model file is for a sensor on the shank, not the thigh.")
    if isinstance(given, PersonalModel):
        return Setup(zone, height_m, placement, personal=given)
    return Setup(zone, height_m, placement, general=given)


def make_results(read: FilesRead, setup: Setup, rules: Rules) -> Results:
    """Combine and summarise what was read. This empties `read.extractions`."""
    analysis = setup.combine(read.extractions, [fault.as_warning() for fault in read.faults])
    return tabulate(apply_corrections(analysis, rules.corrections), summarise(analysis, rules))
