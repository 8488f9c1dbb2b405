"""A period's diary."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from api.authentication import TokenRequest
from api.base import CLINICAL_READERS
from api.rest.resource import Changeable
from clinic.access import get_consented_period
from clinic.analysis.diaries import diary_of
from clinic.analysis.results import stored_result
from clinic.models.diary import MAX_A_YEAR, DiaryEntry
from clinic.reports.diary.entries import ENTRY_FIELDS, save_diary
from clinic.reports.diary_content import DiaryDay, FallTotals, PatientDiary


class PeriodDiary(PatientDiary):
    """What the patient reports of a period. It stands beside the evidence."""

    fall_totals: FallTotals
    """Its falls and stumbles in all."""


class OnADaySerializer(serializers.Serializer):
    date = serializers.DateField(required=False, allow_null=True, help_text="The local date.")
    number = serializers.IntegerField(
        required=False, allow_null=True, help_text="The day's number, where it has no date."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        date, number = attrs.pop("date", None), attrs.pop("number", None)
        if (date is None) == (number is None):
            raise serializers.ValidationError("Give either a date or a number.")
        return attrs | {"day": date or number}


class DayChangeSerializer(OnADaySerializer, serializers.ModelSerializer):
    """What to change of one day. A day with nothing left in it has no entry."""

    class Meta:
        model = DiaryEntry
        fields = ("date", "number", *ENTRY_FIELDS)
        extra_kwargs = {name: {"help_text": DiaryDay.description_of(name)} for name in ENTRY_FIELDS}


class AnswerChangeSerializer(OnADaySerializer):
    """An answer to one of the summary's `posture.possible_falls`."""

    time = serializers.TimeField(help_text="The possible fall's `time`.")
    confirmed = serializers.BooleanField(
        allow_null=True, help_text="True for a fall, false for not a fall, null for no answer."
    )


class DiaryChangeSerializer(serializers.Serializer):
    """What to change of a diary. Days and answers that are not named stay as they are."""

    was_kept = serializers.BooleanField(
        required=False, help_text=PatientDiary.description_of("was_kept")
    )
    falls_past_year = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=0,
        max_value=MAX_A_YEAR,
        help_text=PatientDiary.description_of("falls_past_year"),
    )
    days = DayChangeSerializer(many=True, required=False, help_text="The days to change.")
    answers = AnswerChangeSerializer(many=True, required=False, help_text="The answers to change.")


class Diaries(Changeable):
    readers = writers = CLINICAL_READERS

    @extend_schema(summary="Read a period's diary", responses=PeriodDiary)
    def retrieve(self, request: TokenRequest, id: UUID) -> Response:
        """With the answers to possible falls, and the totals."""
        period = get_consented_period(request, id)
        result = stored_result(period)
        diary = diary_of(period, result.findings if result else None)
        whole = PeriodDiary(**dict(diary), fall_totals=diary.totals)
        return Response(whole.model_dump(mode="json"))

    @extend_schema(
        summary="Change a period's diary", request=DiaryChangeSerializer, responses=PeriodDiary
    )
    def partial_update(self, request: TokenRequest, id: UUID) -> Response:
        """The period needs dates, a loan or results, by which its days are known."""
        period = get_consented_period(request, id)
        values = self.validated(DiaryChangeSerializer, request.data)
        if "was_kept" not in request.data:
            values.pop("was_kept", None)  # in a form, its absence is read as false
        days = {entry.pop("day"): entry for entry in values.pop("days", ())}
        answers = {(it["day"], it["time"]): it["confirmed"] for it in values.pop("answers", ())}
        with self.unchanged(id, period.patient_id):
            save_diary(request.user, period, days, answers, **values)
        return self.retrieve(request, id)
