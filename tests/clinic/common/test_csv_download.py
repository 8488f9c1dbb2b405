import csv
from datetime import date
from io import StringIO

from hypothesis import given, settings, strategies as st

from clinic.common import csv_download
from clinic.common.csv_download import csv_response

TEXTS = st.text(' \t\r\n",;=+-@\uff1d\u00a0aé1', max_size=4)
CELLS = st.one_of(TEXTS, st.none(), st.booleans(), st.integers(), st.floats(), st.just(date.min))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=3))
def test_it_is_what_the_csv_module_writes_but_no_text_is_a_formula(rows):
    def as_text(cell):
        is_formula = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@\uff1d"))
        return f"'{cell}" if is_formula else cell

    expected = StringIO()
    csv.writer(expected, quoting=csv.QUOTE_ALL).writerows(
        map(as_text, row) for row in [["a", "=b"], *rows]
    )

    written = csv_response("a.csv", ["a", "=b"], rows).getvalue()

    assert written == expected.getvalue().encode("utf-8-sig")


def test_no_row_is_lost_between_parts(monkeypatch):
    monkeypatch.setattr(csv_download, "ROWS_A_PART", 2)
    written = csv_response("a.csv", ["n"], [[1], [2], [3]]).getvalue()
    assert written.decode("utf-8-sig") == '"n"\r\n"1"\r\n"2"\r\n"3"\r\n'
