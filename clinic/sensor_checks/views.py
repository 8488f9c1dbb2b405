"""Uploading a sensor check's walk, and its verdict."""

import re
from datetime import datetime
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from clinic.access import (
    UserRequest,
    get_patient,
    get_readable_sensor_check,
    get_sensor_check,
    role_required,
)
from clinic.common.forms import errors_on, form_from
from clinic.consent_rule import require_consent
from clinic.models.consent import Purpose
from clinic.models.users import Role
from clinic.reports.presentation import formats
from clinic.reports.presentation.formats import Distances
from clinic.sensor_checks.checks import remove_check, start_check
from clinic.sensor_checks.forms import CheckForm

ISO_MOMENT = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")


@role_required(Role.PROSTHETIST)
def check_add(request: UserRequest, patient_id: UUID) -> HttpResponse:
    patient = get_patient(request, patient_id)
    require_consent(patient, Purpose.ANALYSIS)
    form = form_from(request, CheckForm, patient=patient, units=patient.clinic.units)
    if form.is_valid():
        with errors_on(form):
            return redirect(start_check(request.user, patient, **form.cleaned_data))
    context = {
        "title": _("Check the sensor"),
        "lead": _(
            "Fix the sensor, and set it up as for the fortnight. Record a minute's walk on level "
            "ground, from standing to standing, and upload it straight away."
        ),
        "submit": _("Check"),
        "back": patient.get_absolute_url(),
    }
    return render(request, "form_page.html", context | {"form": form, "patient": patient})


@role_required(Role.PROSTHETIST)
def check_detail(request: UserRequest, check_id: UUID) -> HttpResponse:
    check = get_readable_sensor_check(request, check_id)
    height_m, distances = check.sensor_height_m, Distances(check.patient.clinic.units)
    verdict = check.verdict
    items = verdict.items if verdict else ()
    context = {
        "check": check,
        "verdict": verdict,
        "items": [(item, _with_local_dates(item.finding)) for item in items],
        "height": height_m and distances.height(height_m),
        "distance": distances.short(check.distance_m),
    }
    return render(request, "sensor_checks/check.html", context)


def _with_local_dates(finding: str) -> str:
    """A verdict gives moments in ISO form, for programs. The page writes them as others do."""

    def local(found: re.Match[str]) -> str:
        moment = datetime.fromisoformat(found[0])
        return f"{formats.date(moment.date())}, {formats.clock(moment.time())}"

    return ISO_MOMENT.sub(local, finding)


@role_required(Role.PROSTHETIST)
def check_progress(request: UserRequest, check_id: UUID) -> HttpResponse:
    is_busy = get_readable_sensor_check(request, check_id).is_busy
    return HttpResponse(status=204) if is_busy else HttpResponseClientRefresh()


@role_required(Role.PROSTHETIST)
def check_remove(request: UserRequest, check_id: UUID) -> HttpResponse:
    check = get_sensor_check(request, check_id)
    if request.method == "POST":
        remove_check(request.user, check)
        return redirect(check.patient)
    context = {
        "title": _("Remove this sensor check?"),
        "lead": _(
            "Any height that it set goes too. Reports that used that height are made again, and "
            "need signing again."
        ),
        "submit": _("Remove"),
        "dangerous": True,
        "back": check.get_absolute_url(),
        "patient": check.patient,
    }
    return render(request, "form_page.html", context)
