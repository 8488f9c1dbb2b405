"""The folder that `kstride analyse` writes."""

from pathlib import Path

from pydantic import ValidationError

from analytics.errors import UnusableFileError
from analytics.exports import behaviour_rows, stride_rows, write_csv
from analytics.results import Analysis
from analytics.summary.summarise import Summary
from analytics.tables import check_format_version

SUMMARY_NAME = "summary.json"


def write_analysis(analysis: Analysis, summary: Summary, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(stride_rows(analysis), folder / "strides.csv")
    write_csv(behaviour_rows(analysis), folder / "behaviour.csv")
    (folder / SUMMARY_NAME).write_bytes(summary.model_dump_json(indent=1).encode() + b"\n")


def read_summary(path: Path) -> Summary:
    """`path` is the folder, or the summary in it."""
    path = path / SUMMARY_NAME if path.is_dir() else path
    try:
        summary = Summary.model_validate_json(path.read_bytes())
    except OSError as error:
        raise UnusableFileError(str(path), f"It cannot be opened: {error.strerror}.") from None
    except ValidationError:
        cause = "It is not a summary that this release of `kstride analyse` can have written."
        raise UnusableFileError(str(path), cause) from None
    check_format_version(summary.format_version, Summary.model_fields["format_version"].default)
    return summary
