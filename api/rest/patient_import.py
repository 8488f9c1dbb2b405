"""Importing patients from a CSV file."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.authentication import TokenRequest
from api.base import Routes
from clinic.models.users import Role
from clinic.patients.importing.birth_dates import ORDERS
from clinic.patients.importing.preview import preview_import
from clinic.patients.importing.spreadsheet import MAX_BYTES, read_spreadsheet
from clinic.patients.importing.write import import_patients


def sentences(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class ImportSerializer(serializers.Serializer):
    """A list of patients, and how to read it."""

    file = serializers.FileField(help_text="A CSV file, with a row of headings.")
    date_order = serializers.ChoiceField(
        list(ORDERS), required=False, help_text="The order of a date such as 03/04/1960."
    )
    skip_duplicates = serializers.BooleanField(
        default=False, help_text="Leave out the rows whose record number is taken."
    )
    preview = serializers.BooleanField(default=False, help_text="Check it, and import nothing.")


class ImportRowSerializer(serializers.Serializer):
    """What was found in one row."""

    number = serializers.IntegerField(help_text="Its place in the file, from 1.")
    reference = serializers.CharField(source="patient.reference", help_text="Its record number.")
    problems = sentences("Any one of these stops the whole import.")
    duplicate = serializers.CharField(help_text="Why it can only be left out; or empty.")
    warning = serializers.CharField(help_text="Why it deserves a look; or empty.")


class ImportOutcomeSerializer(serializers.Serializer):
    """What an import did, or would do."""

    problems = sentences("What stops the import, besides the problems of its rows.")
    unused_columns = sentences("The headings that were not understood, or that clash.")
    rows = ImportRowSerializer(many=True, help_text="In the file's order.")
    patients = serializers.ListField(
        child=serializers.UUIDField(), help_text="The ids of those added; empty in a preview."
    )


class PatientImport(Routes):
    # Duplicates tell of the clinic's other patients, whom an integrator may not see.
    writers = (Role.PROSTHETIST,)
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Import patients", request=ImportSerializer, responses=ImportOutcomeSerializer
    )
    def import_file(self, request: TokenRequest) -> Response:
        """All or nothing: a file with any problem is answered with 400, unless it is a preview."""
        answers = self.validated(ImportSerializer, request.data)
        sheet = read_spreadsheet(answers.pop("file").read(MAX_BYTES + 1))
        only_previews = answers.pop("preview")
        preview = preview_import(request.user.clinic, sheet, **answers)
        patients = [] if only_previews else import_patients(request.user, preview)
        columns = zip(sheet.headings, preview.columns, strict=True)
        outcome = {
            "problems": preview.problems,
            "unused_columns": [heading for heading, detail in columns if not detail],
            "rows": preview.rows,
            "patients": [patient.id for patient in patients],
        }
        return Response(ImportOutcomeSerializer(outcome).data)
