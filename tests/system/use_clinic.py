"""Reads the first patient that `fill_clinic` stored, in each way that the product does."""

import hashlib
import json

from django.test import Client
from django.urls import reverse
from django.utils.html import escape
from pypdf import PdfReader

from clinic.analysis.changes import analyse_again
from clinic.models.periods import Period
from clinic.models.users import User
from clinic.operations.file_integrity import check_stored_files, count_damaged
from clinic.operations.job_runner import run_queued_jobs
from clinic.reports.exclusions import exclude_day, include_day
from clinic.reports.signing import current_signature

PERIODS = Period.objects.filter(patient__reference="N-001")


def summary():
    return PERIODS.get().result.summary


period, client = PERIODS.get(), Client(SERVER_NAME="localhost")
signed = period.signed_reports.get()
client.force_login(User.objects.get(username="prosthetist"))
pages = [reverse(name, args=[period.id]) for name in ("report", "days", "period-files")]
pages += [reverse(name, args=[signed.id]) for name in ("signed-report", "signed-pdf")]
pages += [reverse("walk", args=[period.id, 1]), period.patient.get_absolute_url()]
pages += [reverse("calibration-labels", args=[period.patient.calibration_walks.get().id])]
check_stored_files()
found = {
    "name": period.patient.name,
    "shares_prosthesis": list(
        period.patient.prostheses.values_list("side", "period", "calibrationwalk")
    )
    == [("left", period.id, period.patient.calibration_walks.get().id)],
    "notes": period.assessment.notes,
    "steps": summary().steps,
    "excluded_because": summary().days[0].exclusion_reason,
    "signed": [signed.level, signed.content.summary.steps],
    "damaged_files": count_damaged(),
    "failed_pages": [page for page in pages if client.get(page, secure=True).status_code != 200],
}
page, pdf = (
    client.get(reverse(name, args=[signed.id]), secure=True)
    for name in ("signed-report", "signed-pdf")
)
if signed.content.signature.has_earlier_layout:  # the page then shows pictures of the PDF
    texts = [escape(each.extract_text()) for each in PdfReader(signed.pdf.path).pages]
    has_pictures = page.text.count("data:image/png") == len(texts)
else:
    texts, has_pictures = [escape(signed.reason), period.patient.name], True
found["as_signed"] = {
    "pdf": hashlib.sha256(pdf.content).hexdigest() == signed.sha256,
    "page": all(text in page.text for text in texts) and has_pictures,
}
found["is_signed"] = [current_signature(period.result) == signed]
include_day(signed.signed_by, period, 1)
found["steps_recomputed"] = summary().steps
found["is_signed"].append(current_signature(period.result) == signed)
exclude_day(signed.signed_by, period, 1, "A fall")
found["is_signed"].append(current_signature(period.result) == signed)
analyse_again(period)
run_queued_jobs()
found["steps_combined_again"] = summary().steps
found["has_personal_model"] = summary().versions.is_terrain_personal
print(json.dumps(found))
