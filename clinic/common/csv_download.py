"""CSV downloads in which a user's text stays text.

Every cell is quoted, because a spreadsheet in some languages also splits cells at semicolons.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

FORMULA_SIGNS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")  # and full-width
BYTE_ORDER_MARK = "\ufeff"  # without it, Excel misreads accents
ROWS_A_PART = 1000


def csv_response(
    name: str, header: Sequence[str], rows: Iterable[Sequence[object]]
) -> StreamingHttpResponse:
    return csv_response_of_parts(name, header, _parts(iter(rows)))


def csv_response_of_parts(
    name: str, header: Sequence[str], parts: Iterable[str | bytes]
) -> StreamingHttpResponse:
    """For a large table, whose parts come from `quoted_lines` or `quote_plain_lines`."""
    response = StreamingHttpResponse(
        chain([BYTE_ORDER_MARK + quoted_lines([map(escaped, header)])], parts),
        content_type="text/csv; charset=utf-8",
    )
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def escaped(cell: object) -> str:
    """What stands between a cell's quotes. Text that looks like a formula gains an apostrophe."""
    if cell is None:
        return ""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(FORMULA_SIGNS)
    return (f"'{cell}" if is_formula else str(cell)).replace('"', '""')


def escaped_column(texts: Sequence[str | None]) -> Iterator[str]:
    """As `escaped`, for a column whose texts repeat."""
    distinct = {text: escaped(text) for text in set(texts)}
    return map(distinct.__getitem__, texts)


def quoted_lines(rows: Iterable[Iterable[str]]) -> str:
    """One or more rows, of cells that are already escaped."""
    return '"' + '"\r\n"'.join(map('","'.join, rows)) + '"\r\n'


def quote_plain_lines(lines: bytes) -> bytes:
    """Quote unquoted CSV, whose cells must hold no user's text."""
    return (b'"' + lines.replace(b",", b'","').replace(b"\n", b'"\r\n"'))[:-1]


def _parts(rows: Iterator[Sequence[object]]) -> Iterator[str]:
    while part := list(islice(rows, ROWS_A_PART)):
        yield quoted_lines(map(escaped, row) for row in part)
