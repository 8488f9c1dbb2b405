"""A period's files: uploading them, what was understood, and what is still to be asked."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from analytics.readers import GB, MAX_FILE_BYTES
from clinic.access import UserRequest, get_file, get_period, role_required
from clinic.common.forms import errors_as_messages, errors_on
from clinic.common.stale_forms import Premise, require_premise
from clinic.consent_rule import require_consent
from clinic.models.consent import Purpose
from clinic.models.files import SensorFile
from clinic.models.users import Role
from clinic.recordings import files, tus
from clinic.recordings.file_list import files_context
from clinic.recordings.forms import answer_form


@role_required(Role.PROSTHETIST)
def period_files(request: UserRequest, period_id: UUID) -> HttpResponse:
    context = files_context(get_period(request, period_id), request.GET.get("page"))
    context |= {"max_file_gb": MAX_FILE_BYTES // GB}
    return render(request, "files/page.html", context)


@role_required(Role.PROSTHETIST)
def period_progress(request: UserRequest, period_id: UUID) -> HttpResponse:
    context = files_context(get_period(request, period_id), request.GET.get("page"))
    return render(request, "files/refresh.html", context)


@require_http_methods(["POST", "OPTIONS"])
@role_required(Role.PROSTHETIST)
@tus.explains_missing_consent
def upload_create(request: UserRequest, period_id: UUID) -> HttpResponse:
    period = get_period(request, period_id)
    return tus.create_upload(request, period, lambda file: reverse("upload", args=[file.id]))


@require_http_methods(["HEAD", "PATCH", "DELETE"])
@role_required(Role.PROSTHETIST)
@tus.explains_missing_consent
def upload_continue(request: UserRequest, file_id: UUID) -> HttpResponse:
    return tus.continue_upload(request, get_file(request, file_id))


@role_required(Role.PROSTHETIST)
def file_describe(request: UserRequest, file_id: UUID) -> HttpResponse:
    file = get_file(request, file_id)
    require_consent(file.period.patient, Purpose.ANALYSIS)
    form = answer_form(request, file)
    if form.is_valid():
        with errors_on(form):
            files.answer_question(request.user, file, form.answers())
            return redirect("period-files", file.period_id)
    context = {"title": _("Describe the file"), "submit": _("Read the file"), "form": form}
    return render(request, "files/describe.html", context | _about(file))


@require_POST
@role_required(Role.PROSTHETIST)
def file_forget(request: UserRequest, file_id: UUID) -> HttpResponse:
    file = get_file(request, file_id)
    news = _("This file's answers have changed since you opened the page, and are kept.")
    with errors_as_messages(request):
        require_premise(request, Premise("answers", file.read_options, news))
        files.forget_answers(request.user, file)
    return redirect("period-files", file.period_id)


@require_POST
@role_required(Role.PROSTHETIST)
def file_confirm(request: UserRequest, file_id: UUID) -> HttpResponse:
    file = get_file(request, file_id)
    news = _("The doubts about this file have changed since you opened the page. Read them again.")
    with errors_as_messages(request):
        require_premise(request, Premise("doubts", file.doubts, news))
        files.confirm_file(request.user, file)
    return redirect("period-files", file.period_id)


@role_required(Role.PROSTHETIST)
def file_remove(request: UserRequest, file_id: UUID) -> HttpResponse:
    file = get_file(request, file_id)
    if request.method == "POST":
        files.remove_file(request.user, file)
        return redirect("period-files", file.period_id)
    context = {
        "title": _("Remove this file?"),
        "lead": _(
            "%(name)s will be deleted, and the period analysed again without it. Signed reports "
            "stay as they are."
        )
        % {"name": file.name},
        "submit": _("Remove file"),
        "dangerous": True,
    }
    return render(request, "form_page.html", context | _about(file))


def _about(file: SensorFile) -> dict[str, Any]:
    back = reverse("period-files", args=[file.period_id])
    return {"file": file, "patient": file.period.patient, "back": back}
