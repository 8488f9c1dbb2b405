"""Pages for excluding days."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analytics.summary import Day
from clinic.access import UserRequest, get_result, role_required
from clinic.common.forms import form_from
from clinic.models.results import Result
from clinic.models.users import Role
from clinic.reports import exclusions
from clinic.reports.forms import DayForm, ExclusionForm
from clinic.reports.presentation import formats


@role_required(Role.PROSTHETIST)
def exclude_day(request: UserRequest, period_id: UUID, number: int) -> HttpResponse:
    result = get_result(request, period_id)
    day = _day_meant(request, result, number)
    name = formats.day_name(day)
    saved = {"day": day.date and day.date.isoformat(), "reason": day.exclusion_reason}
    form = form_from(request, ExclusionForm, edits=True, initial=saved)
    if form.is_valid():
        reason = form.cleaned_data["reason"]
        exclusions.exclude_day(request.user, result.period, day.date or number, reason)
        messages.success(
            request, _("%(day)s is excluded, and the report is up to date.") % {"day": name}
        )
        return redirect("report", period_id)
    context = {
        "title": _("Exclude %(day)s") % {"day": name},
        "lead": _("The day stays on the report, with your reason, but counts towards nothing."),
        "submit": _("Exclude the day"),
    }
    return form_page(request, result, "reports/form.html", context | {"form": form})


@require_POST
@role_required(Role.PROSTHETIST)
def include_day(request: UserRequest, period_id: UUID, number: int) -> HttpResponse:
    result = get_result(request, period_id)
    day = _day_meant(request, result, number)
    name = formats.day_name(day)
    exclusions.include_day(request.user, result.period, day.date or number)
    messages.success(
        request, _("%(day)s is no longer excluded, and the report is up to date.") % {"day": name}
    )
    return redirect("report", period_id)


def _day_meant(request: UserRequest, result: Result, number: int) -> Day:
    form = DayForm({"day": request.POST.get("day") or request.GET.get("day")})
    day = form.is_valid() and exclusions.find_day(result, form.cleaned_data["day"] or number)
    if not day:
        raise Http404
    return day


def form_page(request: UserRequest, result: Result, template: str, context: dict) -> HttpResponse:
    """A form about a report. Unless `context` says otherwise, Back leads to the report."""
    shared = {
        "patient": result.period.patient,
        "simulated": result.simulated,
        "back": reverse("report", args=[result.period_id]),
    }
    return render(request, template, shared | context)
