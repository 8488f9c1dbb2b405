"""The clinic's thresholds: an administrator sets them, and a prosthetist applies them."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analytics.summary.rules import Thresholds
from clinic.access import UserRequest, get_result, role_required
from clinic.forms.reports import ThresholdsForm
from clinic.models.users import Role
from clinic.services.rules import thresholds_of
from clinic.services.thresholds import apply_thresholds, set_thresholds


@role_required(Role.ADMINISTRATOR)
def thresholds(request: UserRequest) -> HttpResponse:
    clinic = request.user.clinic
    shown = Thresholds() if "defaults" in request.GET else thresholds_of(clinic)
    form = ThresholdsForm(
        request.POST if request.method == "POST" else None,
        initial={name: f"{value:g}" for name, value in shown},
    )
    if form.is_valid():
        set_thresholds(request.user, clinic, Thresholds(**form.cleaned_data))
        messages.success(request, _("The thresholds are saved. Signed reports keep their own."))
        return redirect("thresholds")
    return render(request, "reports/thresholds.html", {"form": form})


@require_POST
@role_required(Role.PROSTHETIST)
def apply(request: UserRequest, period_id: UUID) -> HttpResponse:
    apply_thresholds(request.user, get_result(request, period_id).period)
    messages.success(request, _("The report uses the clinic's present thresholds."))
    return redirect("report", period_id)
