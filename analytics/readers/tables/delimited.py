"""Delimited text, each chunk by the fastest of three parsers that can read it.

A long file's regular rows go to a compiled one, and whatever else is clean to pyarrow. Python reads
the lines around a fault.
"""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pyarrow as pa
from pyarrow import csv

from analytics.core.arrays import Floats
from analytics.core.samples import Block
from analytics.readers.log import Log
from analytics.readers.sources import Source
from analytics.readers.tables.arrow import as_floats
from analytics.readers.tables.layout import find_layout, split_line
from analytics.readers.tables.sensor_rows import RowPicker
from analytics.readers.tables.stamps import parse_stamp
from analytics.readers.tables.table import Columns, Table, block_of, parse_number
from analytics.readers.text import as_text, line_chunks

ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,9})?(?P<zone>Z|[+-]\d\d:?\d\d)?")
QUOTED_DECIMAL_COMMA = re.compile(rb'"-?\d+,\d+"')
MIN_COMPILED_BYTES = 20_000_000  # in a shorter file, loading numba costs more than it saves
RETRY_LINES = 256  # a chunk that fails is tried again in pieces of this size


class DelimitedTable(Table):
    def __init__(self, source: Source) -> None:
        self.layout = find_layout(source)
        super().__init__(source, self.layout.names[: self.layout.width], self.layout.rows)

    def stated(self, key: str) -> str:
        """What follows `key`, a pattern, on its line above the table."""
        for line in self.layout.preamble.splitlines():
            if match := re.match(rf"\W*(?:{key})(.*)", line, re.IGNORECASE):
                return match[1].strip(' \t\0:,;"')
        return ""

    def rows(self, columns: Columns, log: Log) -> Iterator[Block]:
        picker = RowPicker(self, columns.sensor)
        parser = _Parser(self, columns, picker)
        for chunk in line_chunks(self.source, log, self.layout.first_row_offset):
            if (block := parser.parse_clean(chunk)) is None:
                lines = chunk.splitlines(keepends=True)
                pieces = (lines[at : at + RETRY_LINES] for at in range(0, len(lines), RETRY_LINES))
                block = Block.concatenate([parser.parse_any(piece) for piece in pieces])
            yield block
        picker.finish(log)

    def texts(self, column: int) -> Iterator[str]:
        for chunk in line_chunks(self.source, Log(), self.layout.first_row_offset):
            for line in chunk.splitlines():
                yield from split_line(as_text(line), self.layout.delimiter)[column : column + 1]


class _Parser:
    def __init__(self, table: DelimitedTable, columns: Columns, picker: RowPicker) -> None:
        self._columns, self._picker = columns, picker
        self._label = (columns.sensor.column,) if columns.sensor else ()
        self._delimiter, self._width = table.layout.delimiter, table.layout.width
        self._used = columns.time + columns.signals + self._label
        self._types = {str(column): pa.float32() for column in columns.signals}
        self._types |= {str(column): _time_type(table, columns) for column in columns.time}
        self._types |= {str(column): pa.string() for column in self._label}
        self._parse_regular = _regular_parser(table, columns)

    def parse_clean(self, chunk: bytes) -> Block | None:
        """None unless every line is a whole row, and every cell is read."""
        if self._parse_regular and (block := self._parse_regular(chunk)) is not None:
            return block
        quoted = b'"' in chunk
        if self._delimiter == ",":
            has_decimal_commas = quoted and bool(QUOTED_DECIMAL_COMMA.search(chunk))
        else:
            has_decimal_commas = b"," in chunk
        try:
            table = csv.read_csv(
                pa.BufferReader(chunk),
                csv.ReadOptions(
                    use_threads=False,
                    block_size=len(chunk) + 1,
                    column_names=[str(column) for column in range(self._width)],
                ),
                csv.ParseOptions(delimiter=self._delimiter[0], quote_char=quoted and '"'),
                csv.ConvertOptions(
                    column_types=self._types,
                    include_columns=list(self._types),
                    null_values=[],
                    decimal_point="," if has_decimal_commas else ".",
                ),
            )
            if not len(table) or (quoted and len(table) != len(chunk.splitlines())):
                return None  # a stray quote has swallowed lines
            arrays = {int(name): _whole(table[name]) for name in self._types}
        except pa.ArrowInvalid:
            return None
        time = self._time([arrays[column] for column in self._columns.time])
        block = block_of(time, [as_floats(arrays[column]) for column in self._columns.signals])
        return self._picker.pick(block, arrays[self._label[0]]) if self._label else block

    def parse_any(self, lines: list[bytes]) -> Block:
        if (block := self.parse_clean(b"".join(lines))) is not None:
            return block
        split = (split_line(as_text(line), self._delimiter) for line in lines)
        rows = list(filter(self._holds_a_sample, split))
        values = np.array(list(map(self._read_row, rows)))
        time, *signals = values.reshape(-1, 1 + len(self._columns.signals)).T
        block = block_of(time, signals)
        if not self._label:
            return block
        labels = ["".join(cells[self._label[0] :][:1]) for cells in rows]
        return self._picker.pick(block, labels)

    def _holds_a_sample(self, cells: list[str]) -> bool:
        """Where a faster channel runs on, a row has neither this one's time nor its values."""
        if self._columns.time and len(cells) > max(self._used):
            cells = [cells[column] for column in self._used]
        return any(cell.strip() for cell in cells)

    def _time(self, arrays: list[pa.Array]) -> Floats | None:
        if not arrays:
            return None
        if pa.types.is_string(arrays[0].type):
            cells = zip(*(array.to_pylist() for array in arrays), strict=True)
            return np.array([self._read_time(list(parts)) for parts in cells])
        return as_floats(arrays[0])

    def _read_row(self, cells: list[str]) -> list[float]:
        # A short line may end in the middle of its last cell, and a long one is two run together.
        short = len(cells) < self._width and len(cells) <= max(self._used) + 1
        if short or any(cell.strip() for cell in cells[self._width :]):
            return [math.nan] * (1 + len(self._columns.signals))
        time = self._read_time([cells[column] for column in self._columns.time])
        return [time, *(parse_number(cells[column]) for column in self._columns.signals)]

    def _read_time(self, cells: list[str]) -> float:
        if self._columns.date_order:
            text = " ".join(map(str.strip, cells))
            return parse_stamp(text, self._columns.date_order, self._columns.unpadded_ms)
        return parse_number(cells[0]) if cells else 0.0


def _regular_parser(
    table: DelimitedTable, columns: Columns
) -> Callable[[bytes], Block | None] | None:
    """The compiled parser, if it suits this table."""
    if table.source.stored_bytes < MIN_COMPILED_BYTES or columns.sensor or len(columns.time) > 1:
        return None
    time_type = _time_type(table, columns)
    if pa.types.is_string(time_type):
        return None
    from analytics.readers.tables import regular_rows  # numba is slow to load

    roles = np.full(table.layout.width, regular_rows.UNUSED)
    roles[list(columns.signals)] = range(len(columns.signals))
    if pa.types.is_timestamp(time_type):
        roles[columns.time] = regular_rows.STAMP_WITH_ZONE if time_type.tz else regular_rows.STAMP
    elif columns.time:
        roles[columns.time] = regular_rows.NUMERIC_TIME
    if np.count_nonzero(roles != regular_rows.UNUSED) < len(columns.time + columns.signals):
        return None  # one column stands for two things
    return partial(regular_rows.parse, roles=roles, delimiter=table.layout.delimiter[0])


def _time_type(table: Table, columns: Columns) -> pa.DataType:
    if columns.date_order is None:
        return pa.float64()
    if columns.unpadded_ms:
        return pa.string()
    matches = (ISO_STAMP.fullmatch(cell) for cell in table.cells(columns.time[0]))
    if iso := next(filter(None, matches), None):
        return pa.timestamp("ns", tz="UTC" if iso["zone"] else None)
    return pa.string()


def _whole(column: pa.ChunkedArray) -> pa.Array:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
