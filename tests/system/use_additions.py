"""Reads what `fill_clinic` has stored since 0.2.0, in each way that the product does."""

import hashlib
import json
import zipfile
from io import BytesIO

from django.test import Client
from django.urls import reverse

from clinic.analysis.changes import analyse_again
from clinic.analysis.report_content import letterhead_of
from clinic.integration.tokens import issue_token
from clinic.models.files import ColumnMemory
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.operations.job_runner import run_queued_jobs
from clinic.reports.diary.entries import fall_questions
from clinic.reports.signing import current_signature
from tests.clinic.accounts.steps import code_from

patient, user = Patient.objects.get(reference="N-002"), User.objects.get(username="prosthetist")
period, other_leg = (patient.periods.get(prosthesis__name=name) for name in ("Knee", "Blade"))
signed, trial = period.signed_reports.get(), patient.signed_trials.get()
check, export = patient.sensor_checks.get(), patient.export_requests.get()
client = Client(SERVER_NAME="localhost")
client.force_login(user)
token = {"Authorization": f"Token {issue_token(user, name='Reads')}"}


def get(name, *rows):
    return client.get(reverse(name, args=[row.id for row in rows]), secure=True, headers=token)


ROUTES = {
    (): "home outcomes outcomes-csv outcomes-agreement api-outcomes api-removals api-loans "
    "api-prostheses api-own-levels api-assessments api-jobs fhir-observation-search",
    (patient,): "patient",
    (period,): "report diary corrections case assessment period-files api-summary api-period-diary "
    "api-period-corrections api-period-seen api-case api-period-legs api-strides-csv",
    (other_leg,): "report",
    (signed,): "signed-report api-report-summary",
    (trial,): "signed-trial api-trial",
    (check,): "sensor-check api-sensor-check",
}
[fall] = fall_questions(period, period.result).values()
authenticator = User.objects.get(username="administrator").authenticator_set.get()
found = {
    "failed_pages": [
        name
        for rows, names in ROUTES.items()
        for name in names.split()
        if get(name, *rows).status_code != 200
    ],
    "steps": [period.result.summary.steps, other_leg.result.summary.steps],
    "knows_other_leg": list(period.other_leg_days) == [str(other_leg.id)],
    "fall_confirmed": fall.answer.confirmed and fall.elapsed_s is not None,
    "remembered_columns": ColumnMemory.objects.get().read_options["columns"]["acc"],
    "checked_steps": check.verdict.steps,
    "signed": [signed.level, signed.content.summary.steps, signed.content.signature.credentials],
    "keeps_letterhead": signed.content.letterhead == letterhead_of(patient.clinic),
    "trial": [trial.content.component, len(trial.content.stages)],
    "pdfs_as_signed": [
        hashlib.sha256(get(name, row).content).hexdigest() == row.sha256
        for name, row in (("signed-pdf", signed), ("signed-trial-pdf", trial))
    ],
    "export_is_whole": not zipfile.ZipFile(
        BytesIO(get("export-download", export).getvalue())
    ).testzip(),
    "authenticator_works": authenticator.wrap().validate_code(code_from("ONLYFORTESTS2345")),
    "is_signed": current_signature(period.result) == signed,
}
analyse_again(period)
run_queued_jobs()
found["steps_combined_again"] = patient.periods.get(id=period.id).result.summary.steps
print(json.dumps(found))
