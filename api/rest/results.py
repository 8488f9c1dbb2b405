"""What the analysis of a period found."""

from collections.abc import Callable
from pathlib import Path
from typing import Any
from uuid import UUID

import pyarrow.parquet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from analytics.results import behaviour_rows, stride_rows, write_csv
from analytics.summary import Day, Walk
from api.authentication import TokenRequest
from api.base import CLINICAL_READERS, Routes, etag_of
from api.rest.fields import PageQuery
from api.rest.resource import Listing
from api.rest.signatures import PeriodSummary
from clinic.access import get_result
from clinic.analysis.reanalysis import load_or_rebuild
from clinic.models.results import Result
from clinic.reports.signing import current_signature
from clinic.runtime.temporary_files import temporary_file_with_path

CSV, PARQUET = "text/csv", "application/vnd.apache.parquet"
WRITERS = {".csv": (write_csv, CSV), ".parquet": (pyarrow.parquet.write_table, PARQUET)}


class Results(Routes):
    readers = CLINICAL_READERS

    @extend_schema(summary="Read a period's summary", responses=PeriodSummary)
    def summary(self, request: TokenRequest, id: UUID) -> Response:
        """While new files are being analysed, it is the earlier one, with a warning for each."""
        result = get_result(request, id)
        signed = current_signature(result)
        summary = PeriodSummary.of(signed.content.summary if signed else result.summary, id, signed)
        return Response(summary.model_dump(mode="json"))

    @extend_schema(summary="Download the strides as CSV", responses={(200, CSV): OpenApiTypes.STR})
    def strides_csv(self, request: TokenRequest, id: UUID) -> FileResponse:
        """One row for each swing of the instrumented leg, as `kstride analyse` writes them.

        `time` is local, in ISO 8601; `elapsed_s` runs from the first sample to mid-swing; `bout` is
        the walk's number. Names end in their unit: `_s` seconds, `_m` metres, `_mps` metres a
        second, `_spm` steps a minute, `_deg` degrees. What was not measured is empty.
        """
        return _table(get_result(request, id), "strides.csv", stride_rows)

    @extend_schema(
        summary="Download the strides as Parquet", responses={(200, PARQUET): OpenApiTypes.BINARY}
    )
    def strides_parquet(self, request: TokenRequest, id: UUID) -> FileResponse:
        """The same columns as the CSV file. What was not measured is null."""
        return _table(get_result(request, id), "strides.parquet", stride_rows)

    @extend_schema(summary="Download the timeline as CSV", responses={(200, CSV): OpenApiTypes.STR})
    def behaviour_csv(self, request: TokenRequest, id: UUID) -> FileResponse:
        """A row for each run of a `state`, with `start_s` and `end_s` from the first sample."""
        return _table(get_result(request, id), "behaviour.csv", behaviour_rows)


class Measures(Listing):
    readers = CLINICAL_READERS
    order = ("number",)

    def show_all(self, rows: list[Any]) -> list[Any]:
        return [row.measures for row in rows]


class Days(Measures):
    query_class = PageQuery

    @extend_schema(summary="List a period's days", responses=Day)
    def list(self, request: TokenRequest, id: UUID) -> Response:
        """Every day from the first sample to the last, valid or not."""
        return self.page(get_result(request, id).days.all())


class WalkQuery(PageQuery):
    day = serializers.IntegerField(
        source="day_number",
        min_value=1,
        required=False,
        help_text="Only this day's, by its number.",
    )


class Walks(Measures):
    query_class = WalkQuery

    @extend_schema(summary="List a period's walks", responses=Walk)
    def list(self, request: TokenRequest, id: UUID) -> Response:
        """In order of time, on valid days or not."""
        return self.page(get_result(request, id).walks.all())


def _table(result: Result, name: str, tabulate: Callable[[Any], Any]) -> FileResponse:
    """Streamed from a temporary file, which goes when the response closes it."""
    write, media_type = WRITERS[Path(name).suffix]
    file, path = temporary_file_with_path()
    write(tabulate(load_or_rebuild(result)), path)
    headers = {"ETag": etag_of(f"{result.id} {result.updated_at} {name}".encode())}
    return FileResponse(
        file, as_attachment=True, filename=name, content_type=media_type, headers=headers
    )
