"""Pages for a period's corrections, and for what was seen in clinic."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from clinic.access import UserRequest, get_result, role_required
from clinic.analysis.summary_rules import correction_rule
from clinic.common.forms import errors_on, form_from
from clinic.models.results import Result
from clinic.models.users import Role
from clinic.reports.corrections import writes
from clinic.reports.corrections.forms import CorrectionForm, ObservationForm, TerrainForm, TimeForm
from clinic.reports.presentation import formats, wording
from clinic.reports.presentation.diary import correction_cells, corrections_note
from clinic.reports.review_views import form_page


@require_safe
@role_required(Role.PROSTHETIST)
def corrections(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    period, rows = result.period, []
    cells = {said.correction: correction_cells(said) for said in result.summary.corrections}
    for row in period.corrections.all():
        rule = correction_rule(row, result.findings)
        unplaced = [row.get_kind_display(), _("Not in these results"), formats.MISSING, row.reason]
        rows.append((row.id, cells.get(rule, unplaced) if rule else unplaced))
    context = {
        "period": period,
        "tab": "corrections",
        "rows": rows,
        "note": corrections_note(result.summary),
        "observations": [
            (wording.CRITERIA[row.criterion], row) for row in period.clinic_observations.all()
        ],
    }
    return render(request, "diary/corrections.html", context)


@role_required(Role.PROSTHETIST)
def correct_terrain(request: UserRequest, period_id: UUID) -> HttpResponse:
    """For the walk whose `start` and `end` are in the address, or else for the whole period."""
    result = get_result(request, period_id)
    span = {name: request.GET.get(name) for name in ("start", "end")}
    form = form_from(request, TerrainForm, initial=span)
    is_walk = form["start"].value()
    title = _("Correct this walk's terrain") if is_walk else _("Correct the whole period's terrain")
    lead = _(
        "Those steps still count, but their terrain is no longer classified, and is no evidence."
    )
    return _correct(request, result, form, title, lead)


@role_required(Role.PROSTHETIST)
def correct_time(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    initial = dict.fromkeys(("first_day", "last_day"), request.GET.get("day"))
    form = form_from(request, TimeForm, summary=result.summary, initial=initial)
    lead = _("Give the times as the day's page shows them. A correction never makes a day valid.")
    return _correct(request, result, form, _("Correct a stretch of time"), lead)


def _correct(
    request: UserRequest, result: Result, form: CorrectionForm, title: str, lead: str
) -> HttpResponse:
    if form.is_valid():
        with errors_on(form):
            writes.add_correction(request.user, result.period, **form.cleaned_data)
            messages.success(request, _("The correction is made, and the report is up to date."))
            return redirect("corrections", result.period_id)
    return _form_page(request, result, {"title": title, "lead": lead, "form": form})


@require_POST
@role_required(Role.PROSTHETIST)
def undo_correction(request: UserRequest, period_id: UUID, correction_id: UUID) -> HttpResponse:
    rows = get_result(request, period_id).period.corrections
    writes.undo_correction(request.user, get_object_or_404(rows, id=correction_id))
    messages.success(request, _("The correction is undone, and the report is up to date."))
    return redirect("corrections", period_id)


@role_required(Role.PROSTHETIST)
def add_observation(request: UserRequest, period_id: UUID) -> HttpResponse:
    result = get_result(request, period_id)
    initial = {
        "criterion": request.GET.get("criterion"),
        "seen_on": request.user.clinic.today(),
    }
    form = form_from(request, ObservationForm, initial=initial)
    if form.is_valid():
        with errors_on(form):
            writes.add_observation(request.user, result.period, **form.cleaned_data)
            messages.success(request, _("What you saw now stands beside the criterion."))
            return redirect("corrections", period_id)
    lead = _(
        "It is printed beside the criterion as your word, in place of any earlier note on it. "
        "The sensor's indication stays as it is."
    )
    return _form_page(request, result, {"title": _("Seen in clinic"), "lead": lead, "form": form})


@require_POST
@role_required(Role.PROSTHETIST)
def remove_observation(request: UserRequest, period_id: UUID, seen_id: UUID) -> HttpResponse:
    rows = get_result(request, period_id).period.clinic_observations
    writes.remove_observation(request.user, get_object_or_404(rows, id=seen_id))
    messages.success(request, _("The note is removed."))
    return redirect("corrections", period_id)


def _form_page(request: UserRequest, result: Result, context: dict) -> HttpResponse:
    back = reverse("corrections", args=[result.period_id])
    return form_page(request, result, "reports/form.html", context | {"back": back})
