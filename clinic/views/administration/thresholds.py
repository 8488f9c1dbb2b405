"""The clinic's thresholds."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from analytics.summary.rules import Thresholds
from clinic.access import UserRequest, role_required
from clinic.forms.submitting import form_from
from clinic.forms.thresholds import ThresholdsForm
from clinic.models.users import Role
from clinic.services.rules import thresholds_of
from clinic.services.thresholds import set_thresholds


@role_required(Role.ADMINISTRATOR)
def thresholds(request: UserRequest) -> HttpResponse:
    clinic = request.user.clinic
    shown = Thresholds() if "defaults" in request.GET else thresholds_of(clinic)
    form = form_from(request, ThresholdsForm, shown=shown, units=clinic.units)
    if form.is_valid():
        set_thresholds(request.user, clinic, Thresholds(**form.cleaned_data))
        messages.success(request, _("The thresholds are saved. Signed reports keep their own."))
        return redirect("thresholds")
    return render(request, "administration/thresholds.html", {"form": form})
