from dataclasses import dataclass

import numpy as np
import pytest

from analytics.core.errors import UnusableInputError
from analytics.core.tables import Table, column


@dataclass(frozen=True, eq=False)
class Example(Table):
    time_s: np.ndarray = column(np.float64)
    curve: np.ndarray = column(np.float16, 2, 3)


class NewerExample(Example):
    FORMAT_VERSION = 2


@pytest.mark.parametrize("rows", [0, 4])
def test_a_table_comes_back_from_parquet_as_it_was(tmp_path, rows):
    table = Example(np.full(rows, np.nan), np.arange(rows * 6).reshape(rows, 2, 3))
    table.write_parquet(tmp_path / "table")

    loaded = Example.read_parquet(tmp_path / "table")

    np.testing.assert_array_equal(loaded.time_s, table.time_s, strict=True)
    np.testing.assert_array_equal(loaded.curve, table.curve, strict=True)


def test_a_table_from_a_newer_release_is_refused(tmp_path):
    NewerExample.empty().write_parquet(tmp_path / "table")
    with pytest.raises(UnusableInputError, match="newer Kstride"):
        Example.read_parquet(tmp_path / "table")


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match="curve"):
        Example(np.zeros(2), np.zeros((3, 2, 3)))


def test_absorbing_joins_the_parts_in_order_and_lets_go_of_them():
    table = Example(np.arange(5), np.arange(30).reshape(5, 2, 3))
    parts = [table.take(slice(0, 2)), Example.empty(), table.take(slice(2, None))]

    whole = Example.absorb(parts)

    assert parts == []
    np.testing.assert_array_equal(whole.time_s, table.time_s, strict=True)
    np.testing.assert_array_equal(whole.curve, table.curve, strict=True)


@pytest.mark.filterwarnings("error")
def test_a_wild_value_is_kept_as_the_largest_that_half_precision_holds():
    table = Example(np.zeros(1), np.array([[[1e6, -1e6, np.nan], [1, 2, 3]]]))
    np.testing.assert_array_equal(table.curve[0], [[65504, -65504, np.nan], [1, 2, 3]])
