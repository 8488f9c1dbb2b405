"""Monitoring periods."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.response import Response

from api.authentication import TokenRequest
from api.base import CLINICAL_READERS
from api.period_outcome import PeriodOutcome, with_outcome
from api.rest.fields import (
    FiniteFloat,
    NamesProsthesis,
    RecordSerializer,
    SyncQuery,
    choice_filter,
    document_field,
    id_filter,
    with_prosthesis,
)
from api.rest.resource import Resource, named_patient
from api.rest.signatures import ResultOutline, Signature
from clinic.access import clinical_patients_for, get_period, periods_for
from clinic.analysis.reanalysis import retry_period
from clinic.integration.idempotency import Created
from clinic.models.periods import Period
from clinic.models.users import User
from clinic.patients.periods import NO_SUCH_CLINICIAN, add_period, remove_period, update_period
from clinic.patients.splitting import confirm_one_leg, split_legs, split_period
from clinic.recordings.files import MAX_FILES_A_PERIOD
from clinic.recordings.two_legs import Overlap, unanswered_overlap


def outline_of(period: Period) -> ResultOutline | None:
    outcome = PeriodOutcome.of(period)
    if (result := outcome.result) is None:
        return None
    return ResultOutline(
        indicated_level=result.indicated_level or None,
        signed=outcome.is_signed,
        first_date=result.first_date,
        last_date=result.last_date,
        simulated=result.simulated,
        versions=result.findings_json["versions"],
    )


class PeriodDetailsSerializer(NamesProsthesis, serializers.ModelSerializer):
    """What can be changed of a period."""

    sensor_height_m = FiniteFloat(
        required=False,
        allow_null=True,
        help_text="Metres from the ankle to the sensor; by default, from a sensor check, or 0.15.",
    )
    clinician = serializers.SlugRelatedField(
        "username",
        queryset=User.objects.all(),  # `clinic` refuses another clinic's, in the same words
        required=False,
        allow_null=True,
        error_messages={"does_not_exist": NO_SUCH_CLINICIAN},
        help_text="The responsible prosthetist's username; by default, the one who adds it.",
    )

    class Meta:
        model = Period
        fields: tuple[str, ...] = (
            "first_date",
            "last_date",
            "prosthesis",
            "prosthesis_id",
            "placement",
            "sensor_height_m",
            "clinician",
        )
        extra_kwargs = {
            "first_date": {"help_text": "The first day that counts; null takes it from the files."},
            "last_date": {"help_text": "The last day that counts; null takes it from the files."},
        }


class PeriodSerializer(RecordSerializer, PeriodDetailsSerializer):
    """The days for which a patient had a sensor."""

    patient = serializers.UUIDField(source="patient_id", help_text="The patient's id.")
    status = serializers.ChoiceField(
        Period.Status.choices,
        read_only=True,
        help_text="Wait for `ready` or `failed`. Its files and jobs say why it failed.",
    )
    result = document_field(
        ResultOutline,
        outline_of,
        allow_null=True,
        help_text="Null until there is one, and while there is no consent to `analysis`.",
    )
    signature = document_field(
        Signature,
        lambda period: Signature.of(PeriodOutcome.of(period).report),
        allow_null=True,
        help_text="The last signature. `result.signed` says whether it covers today's results.",
    )

    class Meta(PeriodDetailsSerializer.Meta):
        fields = (
            "id",
            "patient",
            "status",
            *PeriodDetailsSerializer.Meta.fields,
            "result",
            "signature",
            "created_at",
            "updated_at",
        )


class SplitSerializer(NamesProsthesis):
    """Where to split a period, and the prosthesis worn from then on; by default, the same."""

    first_date = serializers.DateField(help_text="The first day of the new period.")


class LegsSerializer(serializers.Serializer):
    """Whether a period's files may be of two legs."""

    files = serializers.ListField(
        child=serializers.UUIDField(),
        help_text="The ids of the files that cover the same hours; empty once that is answered.",
    )
    other_leg_files = serializers.ListField(
        child=serializers.UUIDField(), help_text="Those that seem to be the second sensor's."
    )


class LegsAnswerSerializer(NamesProsthesis):
    """The other leg's files, and its prosthesis."""

    other_leg_files = serializers.ListField(
        child=serializers.UUIDField(),
        max_length=MAX_FILES_A_PERIOD,
        help_text="The ids of the files to move to a new period; empty if all are of one leg.",
    )


class PeriodQuery(SyncQuery):
    patient = id_filter("patient_id", "patient")
    status = choice_filter(Period.Status.choices)


@extend_schema_view(
    list=extend_schema(summary="List periods"), retrieve=extend_schema(summary="Read a period")
)
class Periods(Resource):
    """A period counts as updated when its results or its signature change."""

    readers = writers = CLINICAL_READERS
    serializer_class, query_class = PeriodSerializer, PeriodQuery
    route = "api-period"

    def visible(self) -> QuerySet[Period]:
        return periods_for(self.request.user)

    def with_details(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        periods = with_outcome(rows.select_related("clinician"), self.request.user)
        return periods.select_related("prosthesis").defer(
            "result__summary_json", "last_report__content_json"
        )

    def holds_results(self, row: Any) -> bool:
        outcome = PeriodOutcome.of(row)
        return bool(outcome.result or outcome.report)

    @extend_schema(summary="Add a period")
    def create(self, request: TokenRequest) -> Response:
        """Only `patient` is needed."""
        values = self.validated(PeriodSerializer, request.data)
        patient, details = named_patient(
            clinical_patients_for(request.user), with_prosthesis(values)
        )
        return self.created(
            values, lambda: Created(add_period(request.user, patient, **details).id, patient.id)
        )

    @extend_schema(summary="Change a period", request=PeriodDetailsSerializer)
    def partial_update(self, request: TokenRequest, id: UUID) -> Response:
        """New dates change the results at once; a new sensor height queues the analysis."""
        period = self.visible().get(id=id)
        values = self.validated(PeriodDetailsSerializer, request.data, partial=True)
        with self.unchanged(id, period.patient_id):
            update_period(request.user, period, **with_prosthesis(values, period))
        return self.retrieve(request, id)

    @extend_schema(summary="Remove a period")
    def destroy(self, request: TokenRequest, id: UUID) -> Response:
        """Only one with no files, no sensor out and no signed report."""
        remove_period(request.user, self.visible().get(id=id))
        return Response(status=HTTPStatus.NO_CONTENT)

    @extend_schema(summary="Analyse a period again", request=None)
    def retry(self, request: TokenRequest, id: UUID) -> Response:
        """Reads again each file that failed, and then combines them all."""
        retry_period(request.user, self.visible().get(id=id))
        return self.retrieve(request, id)

    @extend_schema(
        summary="Split a period on a date",
        request=SplitSerializer,
        responses={201: PeriodSerializer},
    )
    def split(self, request: TokenRequest, id: UUID) -> Response:
        """Gives the new period, which has the later days and their files. Both are analysed."""
        period = self.visible().get(id=id)
        values = self.validated(SplitSerializer, request.data)
        return self._split_off(period, values, split_period)

    @extend_schema(summary="Ask whether a period's files are of two legs", responses=LegsSerializer)
    def legs(self, request: TokenRequest, id: UUID) -> Response:
        """Until that is answered, the results use only one sensor at a time."""
        overlap = unanswered_overlap(get_period(request, id)) or Overlap([], [])
        found = {"files": overlap.files, "other_leg_files": overlap.likely_other_leg}
        return Response({name: [file.id for file in files] for name, files in found.items()})

    @extend_schema(
        summary="Say which files are the other leg's",
        request=LegsAnswerSerializer,
        responses={200: PeriodSerializer, 201: PeriodSerializer},
    )
    def answer_legs(self, request: TokenRequest, id: UUID) -> Response:
        """Gives the other leg's new period or, where no file is named, this one."""
        period = self.visible().get(id=id)
        values = self.validated(LegsAnswerSerializer, request.data)
        if files := values.pop("other_leg_files"):
            return self._split_off(period, values | {"files": files}, split_legs)
        confirm_one_leg(request.user, period)
        return self.retrieve(request, id)

    def _split_off(
        self, period: Period, values: dict[str, Any], split: Callable[..., Period]
    ) -> Response:
        user, details = self.request.user, with_prosthesis(values)
        return self.created(
            values, lambda: Created(split(user, period, **details).id, period.patient_id)
        )
