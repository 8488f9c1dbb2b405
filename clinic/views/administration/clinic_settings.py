"""A clinic's settings, and its retention periods, which take effect only after a preview."""

from copy import copy
from datetime import timedelta

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from clinic.access import UserRequest, role_required
from clinic.forms.administration import RetentionForm, SettingsForm
from clinic.forms.submitting import form_from
from clinic.models.clinics import Clinic
from clinic.models.users import Role
from clinic.services.clinics import update_clinic
from clinic.services.retention import due_for_deletion

LOOK_AHEAD = timedelta(days=30)


@role_required(Role.ADMINISTRATOR)
def clinic_settings(request: UserRequest) -> HttpResponse:
    form = form_from(request, SettingsForm, instance=copy(request.user.clinic))
    if form.is_valid():
        update_clinic(request.user, **form.cleaned_data)
        messages.success(request, _("The settings are saved."))
        return redirect("clinic-settings")
    return render(request, "administration/settings.html", {"form": form})


@role_required(Role.ADMINISTRATOR)
def retention(request: UserRequest) -> HttpResponse:
    clinic = request.user.clinic
    days = {name: getattr(clinic, name) for name in RetentionForm.base_fields}
    form = form_from(request, RetentionForm, initial=days)
    proposal = ""
    if form.is_valid():
        days = form.cleaned_data
        proposal = " ".join(str(count) for count in days.values())
        if request.POST.get("previewed") == proposal:
            update_clinic(request.user, **days)
            messages.success(request, _("The retention periods are in force."))
            return redirect("retention")
    previewed, now = Clinic(id=clinic.id, **days), timezone.now()
    context = {
        "form": form,
        "proposal": proposal,
        "deletes": any(days.values()),
        "due": due_for_deletion(previewed, now),
        "due_soon": due_for_deletion(previewed, now + LOOK_AHEAD),
        "look_ahead_days": LOOK_AHEAD.days,
    }
    return render(request, "administration/retention.html", context)
