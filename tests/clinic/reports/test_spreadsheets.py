from dataclasses import replace

import numpy as np
import pytest

from analytics.results import stride_rows
from clinic.common.csv_download import csv_response, csv_response_of_parts
from clinic.reports import spreadsheets
from tests.analytics.summary.lives import LONG_WALK, STAIRS, living


@pytest.mark.parametrize("is_dated", [True, False])
@pytest.mark.parametrize("count", [0, 250])
def test_strides_are_written_as_any_other_sheet_is(monkeypatch, is_dated, count):
    monkeypatch.setattr(spreadsheets, "STRIDES_A_PART", 100)
    analysis = living(STAIRS, LONG_WALK, days=2).analysis()
    strides = analysis.strides.take(slice(count))
    rises_m = np.resize([0, -1, 0.001, -0.0001, np.nan, 0.25, 12345678], count)
    analysis = replace(
        analysis,
        strides=replace(strides, rise_m=rises_m, running=rises_m > 0),
        findings=analysis.findings.model_copy(update={} if is_dated else {"start": None}),
    )
    table = stride_rows(analysis)
    rows = [list(row.values()) for row in table.to_pylist()]

    written = csv_response_of_parts("a.csv", *spreadsheets.strides_sheet(analysis))

    assert written.getvalue() == csv_response("a.csv", table.column_names, rows).getvalue()
