"""Loans of sensors."""

from io import BytesIO
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.response import Response

from api.authentication import TokenRequest
from api.base import CLINICAL_READERS, Routes
from api.rest.fields import RecordSerializer, SyncQuery, id_filter
from api.rest.reports import A_PDF
from api.rest.resource import Resource
from clinic.access import get_period, loans_for, open_record, periods_for
from clinic.integration.idempotency import Created
from clinic.integration.sync import changed_at
from clinic.models.loans import Loan
from clinic.patients.loans import lend_sensor, update_loan
from clinic.reports.file_names import wearing_sheet_name
from clinic.reports.pdf.wearing_sheet import render_wearing_sheet


class LoanDetailsSerializer(serializers.ModelSerializer):
    """What can be changed of a loan."""

    class Meta:
        model = Loan
        fields: tuple[str, ...] = ("serial_number", "lent_on", "due_on", "returned_on")
        extra_kwargs = {
            "lent_on": {"required": False, "help_text": "When it went out; by default, today."},
            "due_on": {"help_text": "The last day on which it is not overdue."},
            "returned_on": {"help_text": "When it came back; null while it is out."},
        }


class LoanSerializer(RecordSerializer, LoanDetailsSerializer):
    """A sensor that was lent for a period. The period's `clinician` is responsible for it."""

    period = serializers.UUIDField(source="period_id", help_text="The period's id.")

    class Meta(LoanDetailsSerializer.Meta):
        fields = ("id", "period", *LoanDetailsSerializer.Meta.fields, "created_at", "updated_at")


class LoanQuery(SyncQuery):
    period = id_filter("period_id", "period")
    patient = id_filter("period__patient_id", "patient")
    out = serializers.BooleanField(
        source="returned_on__isnull",
        required=False,
        help_text="Only sensors that are still out, or only those that are back.",
    )
    due_before = serializers.DateField(
        source="due_on__lt", required=False, help_text="Only those due before this day."
    )


@extend_schema_view(
    list=extend_schema(summary="List loans"), retrieve=extend_schema(summary="Read a loan")
)
class Loans(Resource):
    """A loan is deleted only with its period."""

    readers = writers = CLINICAL_READERS
    serializer_class, query_class = LoanSerializer, LoanQuery
    route = "api-loan"

    def visible(self) -> QuerySet[Loan]:
        return loans_for(self.request.user)

    def with_details(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.select_related("period").annotate(changed_at=changed_at("period__patient"))

    @extend_schema(summary="Lend a sensor")
    def create(self, request: TokenRequest) -> Response:
        """It needs consent to `analysis`. A sensor that is still out is refused."""
        values = self.validated(LoanSerializer, request.data)
        details = dict(values)
        period = open_record(periods_for(request.user), id=details.pop("period_id"))
        return self.created(
            values,
            lambda: Created(lend_sensor(request.user, period, **details).id, period.patient_id),
        )

    @extend_schema(summary="Change a loan", request=LoanDetailsSerializer)
    def partial_update(self, request: TokenRequest, id: UUID) -> Response:
        """Set `returned_on` to mark the sensor returned."""
        loan = self.visible().get(id=id)
        values = self.validated(LoanDetailsSerializer, request.data, partial=True)
        with self.unchanged(id, loan.period.patient_id):
            update_loan(request.user, loan, **values)
        return self.retrieve(request, id)


class WearingSheet(Routes):
    readers = CLINICAL_READERS

    @extend_schema(summary="Download a period's wearing sheet", responses=A_PDF)
    def wearing_sheet(self, request: TokenRequest, id: UUID) -> FileResponse:
        """What the patient takes home: how to wear the sensor, when to return it, and a diary."""
        period = get_period(request, id)
        sheet = render_wearing_sheet(request.user.clinic, period)
        return FileResponse(BytesIO(sheet), filename=wearing_sheet_name(period))
