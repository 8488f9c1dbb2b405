"""An analysis as its user gets it, and the folder that `kstride analyse` writes."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from analytics.core.errors import UnusableFileError
from analytics.core.memory import return_freed_memory
from analytics.core.tables import check_format_version
from analytics.results.analysis import Analysis
from analytics.summary.summary import Summary

if TYPE_CHECKING:  # loaded after the analysis, so that its 30 MB do not add to the peak
    import pyarrow as pa

SUMMARY_NAME = "summary.json"


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """The contents of `summary.json`, `strides.csv` and `behaviour.csv`."""

    summary: Summary
    strides: "pa.Table"
    behaviour: "pa.Table"

    def __repr__(self) -> str:
        return f"<Results: {self}>"

    def __str__(self) -> str:
        summary = self.summary
        return (
            f"{'Simulated data. ' if summary.simulated else ''}{summary.steps:,} steps. "
            f"Valid days: {summary.valid_days} of {len(summary.days)}. "
            f"Indicated level: {summary.k_level.indicated or 'none'}."
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each recording's, and then the period's."""
        recordings = self.summary.recordings
        own = (f"{it.name}: {warning}" for it in recordings for warning in it.warnings)
        return (*own, *self.summary.warnings)

    def write(self, folder: str | PathLike[str]) -> None:
        """Write the three files, making the folder if need be."""
        from analytics.results.csv_tables import write_csv

        folder = Path(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            write_csv(self.strides, folder / "strides.csv")
            write_csv(self.behaviour, folder / "behaviour.csv")
            summary = self.summary.model_dump_json(indent=1).encode() + b"\n"
            (folder / SUMMARY_NAME).write_bytes(summary)
        except OSError as error:
            cause = f"The results cannot be written there: {error.strerror}."
            raise UnusableFileError(str(folder), cause) from None


def tabulate(analysis: Analysis, summary: Summary) -> Results:
    return_freed_memory()
    from analytics.results.csv_tables import behaviour_rows, stride_rows

    return Results(summary, stride_rows(analysis), behaviour_rows(analysis))


def read_summary(path: str | PathLike[str]) -> Summary:
    """Read the summary that `kstride analyse` wrote. `path` is the file, or its folder."""
    path = Path(path, SUMMARY_NAME) if Path(path).is_dir() else Path(path)
    try:
        summary = Summary.model_validate_json(path.read_bytes())
    except OSError as error:
        raise UnusableFileError(str(path), f"It cannot be opened: {error.strerror}.") from None
    except ValidationError:
        cause = "It is not a summary that this release of `kstride analyse` can have written."
        raise UnusableFileError(str(path), cause) from None
    check_format_version(summary.format_version, Summary.model_fields["format_version"].default)
    return summary
