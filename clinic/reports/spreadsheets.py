"""Days, walks and strides as rows of a spreadsheet, with the same names and values as the API."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from analytics.core import Aid, Document, State, Terrain
from analytics.results import Analysis, stride_rows
from analytics.summary import Day, DayWalking, Summary, Walk, aid_share
from clinic.common.csv_download import quote_plain_lines
from clinic.reports.presentation.not_assessed import unseen_on

Sheet = tuple[Sequence[str], Iterable[Sequence[Any]]]

# Each key of these fields gets a column. Postgres does not keep their order, so it is set here.
SPREAD = {
    "terrain": {f"{terrain.key}_steps": terrain.key for terrain in Terrain},
    "aid": {f"aid_{aid.key}_steps": aid.key for aid in Aid},
    "state_minutes": {f"{state.key}_minutes": state.key for state in State},
}
NOT_EXPORTED = {"steps_by_hour", "not_assessed", "removed_steps"}
MISSING_WITHOUT_DATA = {*DayWalking.model_fields, "walks", "longest_walk_s", "sit_to_stands"}
STRIDES_A_PART = 20_000
PAST_THE_END = 99  # of any number's text


def days_sheet(summary: Summary) -> Sheet:
    """What was not measured has an empty cell, so that a spreadsheet's average skips it."""
    rows = [
        [
            *_cells(day, unseen_on(day, summary), set() if day.has_data else MISSING_WITHOUT_DATA),
            summary.simulated,
        ]
        for day in summary.days
    ]
    return [*_columns(Day), "simulated"], rows


def walks_sheet(walks: Iterable[Walk], summary: Summary) -> Sheet:
    unseen = {day.number: unseen_on(day, summary) for day in summary.days}
    rows = (
        [
            *_cells(walk, unseen[walk.day], set()),
            summary.days[walk.day - 1].valid,
            summary.simulated,
        ]
        for walk in walks
    )
    return [*_columns(Walk), "valid_day", "simulated"], rows


def strides_sheet(analysis: Analysis) -> tuple[Sequence[str], Iterator[bytes]]:
    """The header, and the lines in parts. Arrow writes them, since there may be a million."""
    table = stride_rows(analysis)
    return table.column_names, map(_stride_lines, table.to_batches(STRIDES_A_PART))


def _stride_lines(batch: pa.RecordBatch) -> bytes:
    texts = pa.RecordBatch.from_arrays([*map(_as_python_writes, batch.columns)], batch.column_names)
    lines = pa.BufferOutputStream()
    options = pyarrow.csv.WriteOptions(quoting_style="none", include_header=False)
    pyarrow.csv.write_csv(texts, lines, options)
    return quote_plain_lines(lines.getvalue().to_pybytes())


def _as_python_writes(column: pa.Array) -> pa.Array:
    """`1.0` and `True`, as in the other sheets, where Arrow would write `1` and `true`."""
    if not (pa.types.is_floating(column.type) or pa.types.is_boolean(column.type)):
        return column
    coded = column.dictionary_encode()
    values, texts = coded.dictionary, coded.dictionary.cast(pa.string())
    if pa.types.is_boolean(column.type):
        return pc.ascii_capitalize(texts).take(coded.indices)
    with_point = pc.binary_replace_slice(texts, PAST_THE_END, PAST_THE_END, ".0")
    return pc.if_else(pc.equal(pc.floor(values), values), with_point, texts).take(coded.indices)


def _columns(kind: type[Document]) -> list[str]:
    names = [name for name in kind.model_fields if name not in NOT_EXPORTED]
    return [column for name in names for column in SPREAD.get(name, [name])]


def _cells(record: Day | Walk, unseen: set[str], blank: set[str]) -> Iterator[Any]:
    """Fields in `blank` are empty, and so is a zero for any class or state in `unseen`."""
    if "aid" in unseen or (record.steps and aid_share(record.aid) is None):
        unseen = unseen | {Aid.NONE.key, Aid.AID.key}
    if State.RUNNING.key in unseen:
        blank = blank | {"running_steps"}
    for name, value in record.model_dump(mode="json", exclude=NOT_EXPORTED).items():
        if name in SPREAD:
            for key in SPREAD[name].values():
                is_false_zero = key in unseen and not value[key]
                yield None if name in blank or is_false_zero else value[key]
        elif isinstance(value, list):
            yield " ".join(value)
        else:
            yield None if name in blank else value
