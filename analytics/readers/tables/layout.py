"""Find the table in a text file: its delimiter, its header and its first row."""

import csv
import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, islice, takewhile, zip_longest

from analytics.core.translation import gettext
from analytics.readers.sources import HEAD_BYTES, Source
from analytics.readers.tables.stamps import split_stamp
from analytics.readers.tables.table import PREVIEW_ROWS, parse_number
from analytics.readers.text import as_text, check_line_lengths, utf8_head

WHITESPACE = "  "  # a delimiter of any number of spaces, as in aligned columns
DELIMITERS = ("\t", ";", ",", "|", " ", WHITESPACE)  # the earlier wins a tie
SEARCHED_LINES = 400
SCORED_LINES = 40  # the last of them, which show the delimiter
MAX_HEADER_ROW_LINES = 40  # a spreadsheet may have wrapped every name in the row
MIN_VALUES = 2  # in a row of data
CONFIRMING_ROWS = 3  # a stray line of numbers above the header is not the table
MIN_NAMES = 2
UNIT = re.compile(
    r"[\[(]?(|-|m?g|m ?/ ?\(?s\S*|(deg\w*|°|rad) ?/ ?s\S*|dps|"
    r"[mµun]?s|sec\w*|iso.*|units?|.*:mm.*)[\])]?",
    re.IGNORECASE,
)
MIN_UNITS = 3  # in a row of units, which may hold others that are not known here
QUANTITY = re.compile(r"\d[\d.,e+-]* ?(hz|s)", re.IGNORECASE)  # Delsys's rates, below the names
CALIBRATION = {"", "CAL", "UNCAL", "RAW"}  # older Shimmer exports have a row of these


@dataclass(frozen=True)
class Layout:
    delimiter: str
    preamble: str  # everything above the first row
    first_row_offset: int  # in bytes
    names: list[str]  # at least one a column; blank where the file gives none
    width: int
    rows: list[list[str]]  # the first few


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        return line.split()
    line = line.rstrip("\r\n")
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != " "))
    except csv.Error:
        return [line]


def find_layout(source: Source) -> Layout:
    head = utf8_head(source)
    check_line_lengths(source, head)
    raw_lines = head.splitlines(keepends=True)
    if len(source.head) == HEAD_BYTES:
        raw_lines.pop()  # it may be cut short
    del raw_lines[SEARCHED_LINES:]
    scored = list(map(as_text, raw_lines[-SCORED_LINES:]))
    delimiter = max(DELIMITERS, key=lambda candidate: _score(scored, candidate))
    raw_lines = _with_whole_cells(raw_lines, delimiter)
    lines = list(map(as_text, raw_lines))
    cells = [split_line(line, delimiter) for line in lines]
    filled = [number for number, row in enumerate(cells) if any(cell.strip() for cell in row)]
    is_data = [_is_data(cells[number]) for number in filled]
    if not any(is_data):
        raise source.error(gettext("It holds no rows of samples. Export the raw signal again."))
    confirmed = (at for at in range(len(filled)) if all(is_data[at : at + CONFIRMING_ROWS]))
    start = next(confirmed, is_data.index(True))
    width = Counter(len(cells[number]) for number in filled[start:]).most_common(1)[0][0]
    first = _first_row(cells, filled[start], width)
    whole = (row for row in cells[first:] if len(row) == width and _is_data(row))
    rows = list(islice(whole, PREVIEW_ROWS))
    if not rows:
        raise source.error(gettext("Its rows do not make a table. Export the raw signal again."))
    offsets = [0, *accumulate(map(len, raw_lines[:first]))]
    names = _names([cells[number] for number in filled if number < first], rows)
    return Layout(delimiter, "".join(lines[:first]), offsets[-1], names, width, rows)


def _with_whole_cells(raw_lines: list[bytes], delimiter: str) -> list[bytes]:
    """Join the lines of a header's row that has line breaks inside its quoted cells."""
    joined, first = [], 0
    while first < len(raw_lines):
        count = _lines_in_row(raw_lines[first : first + MAX_HEADER_ROW_LINES], delimiter)
        joined.append(b"".join(raw_lines[first : first + count]))
        first += count
    return joined


def _lines_in_row(raw_lines: list[bytes], delimiter: str) -> int:
    """How many make the first row. A stray quote joins nothing, and no row of data is joined."""
    if delimiter == WHITESPACE or raw_lines[0].count(b'"') % 2 == 0:
        return 1
    lines = takewhile(lambda it: not _is_data(split_line(it, delimiter)), map(as_text, raw_lines))
    reader = csv.reader(lines, delimiter=delimiter, strict=True)
    try:
        next(reader)
    except (csv.Error, StopIteration):
        return 1
    return reader.line_num


def _has_values(row: list[str], least: int) -> bool:
    """Whether that many cells are numbers or stamps. It tries the last first, as the quickest."""
    for cell in reversed(row):
        least -= math.isfinite(parse_number(cell)) or bool(split_stamp(cell))
        if not least:
            return True
    return False


def _is_data(row: list[str]) -> bool:
    return _has_values(row, MIN_VALUES)


def _score(lines: list[str], delimiter: str) -> int:
    """Rows of data of the same width."""
    rows = (split_line(line, delimiter) for line in lines)
    wide = (row for row in rows if len(row) > MIN_VALUES)
    widths = Counter(len(row) for row in wide if _has_values(row, MIN_VALUES + 1))
    return max(widths.values(), default=0)


def _first_row(cells: list[list[str]], confirmed: int, width: int) -> int:
    """Look back past damaged rows for sound ones, as far as the header."""
    first = confirmed
    for number in reversed(range(confirmed)):
        row = cells[number]
        if len(row) == width and _is_data(row):
            first = number
        elif _is_names(row):
            break
    return first


def _is_names(row: list[str]) -> bool:
    return sum(bool(cell.strip()) for cell in row) >= MIN_NAMES and not _has_values(row, 1)


def _names(above: list[list[str]], rows: list[list[str]]) -> list[str]:
    used = 1 + max(at for row in rows for at, cell in enumerate(row) if cell.strip())
    full = (row for row in above if _is_names(row) and len(row) >= used)
    headers = [[" ".join(cell.split()) for cell in row] for row in full]
    headers = [row for row in headers if not any(map(QUANTITY.fullmatch, row))]
    units = headers.pop() if len(headers) > 1 and _is_units(headers[-1]) else []
    marks = headers.pop() if len(headers) > 1 and set(headers[-1]) <= CALIBRATION else []
    names = [
        f"{name} {mark}".strip() + (f" ({_unbracketed(unit)})" if unit else "")
        for name, mark, unit in zip_longest(
            headers.pop() if headers else [], marks, units, fillvalue=""
        )
    ]
    given = [name for name in names if name]
    if headers and len(set(given)) < len(given):  # x, y, z, x, y, z under a row of group names
        groups = accumulate(headers.pop(), cell_or_last)
        names = [f"{group} {name}" for group, name in zip_longest(groups, names, fillvalue="")]
    return names + [""] * (len(rows[0]) - len(names))


def _is_units(row: list[str]) -> bool:
    known = [cell for cell in row if UNIT.fullmatch(cell)]
    return len(known) == len(row) or sum(map(bool, known)) >= MIN_UNITS


def _unbracketed(unit: str) -> str:
    return unit[1:-1] if unit[0] in "[(" else unit


def cell_or_last(last: str, cell: str) -> str:
    return cell or last
