"""Forms for retention periods, for filtering the audit trail and for confirming an erasure."""

from datetime import date, timedelta
from operator import attrgetter
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from analytics.core import start_of_day
from clinic.common.forms import DatePicker
from clinic.models.audit import AuditEvent, recorded_actions
from clinic.models.clinics import Clinic
from clinic.models.patients import Patient
from clinic.models.users import User
from clinic.privacy.audit_meaning import meaning_is, with_meaning
from clinic.privacy.audit_wording import action_name

MAX_RETENTION_DAYS = 36_500
EARLIEST, LATEST = date(2, 1, 1), date(9998, 1, 1)  # beyond, a zone could overflow the calendar
ALL_BUT_LISTS = "unlisted"
LOOKUPS = {
    "patient": "patient",
    "person": "user",
    "since": "at__gte",
    "until": "at__lt",
    "before": "id__lt",
}


class RetentionForm(forms.Form):
    raw_retention_days = forms.IntegerField(
        label=_("Days to keep raw files"),
        help_text=_("Counted from the upload. What was found in a file stays, as do its reports."),
        min_value=1,
        max_value=MAX_RETENTION_DAYS,
        required=False,
    )
    report_retention_days = forms.IntegerField(
        label=_("Days to keep reports"),
        help_text=_(
            "Counted from a period's last day, upload, result or signature. The whole period then "
            "goes: its files, results and signed reports."
        ),
        min_value=1,
        max_value=MAX_RETENTION_DAYS,
        required=False,
    )


class AuditFilter(forms.Form):
    """Its values go in the URL, so the patient is named there by id."""

    patient = forms.ModelChoiceField(Patient.objects.none(), required=False)
    person = forms.ModelChoiceField(
        User.objects.none(), label=_("Person"), empty_label=_("Anyone"), required=False
    )
    action = forms.ChoiceField(label=_("Event"), required=False)
    since = forms.DateField(label=_("First day"), required=False, widget=DatePicker)
    until = forms.DateField(label=_("Last day"), required=False, widget=DatePicker)
    before = forms.IntegerField(required=False)  # where a later page begins

    def __init__(self, clinic: Clinic, **options: Any) -> None:
        super().__init__(**options)
        self.clinic = clinic
        fields: dict[str, Any] = self.fields
        fields["patient"].queryset = clinic.patients
        fields["person"].queryset = clinic.users.order_by("last_name", "username")
        fields["person"].label_from_instance = attrgetter("name_and_account")
        actions = recorded_actions(clinic)
        fields["action"].choices = [
            ("", _("Everything")),
            (ALL_BUT_LISTS, _("Everything but lists")),
            *sorted(((action, action_name(action)) for action in actions), key=lambda c: c[1]),
        ]

    def events(self) -> QuerySet[AuditEvent]:
        """A filter that is not understood matches nothing, rather than everything."""
        events = with_meaning(self.clinic.audit_events.all())
        if not self.is_valid():
            return events.none()
        chosen = dict(self.cleaned_data)
        # As moments, since SQLite would call Python to find each event's local date.
        for name, days_later in (("since", 0), ("until", 1)):
            if day := chosen[name]:
                day = min(max(day, EARLIEST), LATEST) + timedelta(days_later)
                chosen[name] = start_of_day(day, self.clinic.zone, 0)
        if (action := chosen.pop("action")) == ALL_BUT_LISTS:
            events = events.exclude(meaning_is("patient.listed"))
        elif action:
            events = events.filter(meaning_is(action))
        return events.filter(**{LOOKUPS[name]: value for name, value in chosen.items() if value})


class ErasureForm(forms.Form):
    reference = forms.CharField(
        label=_("To confirm, type the patient's record number"),
        widget=forms.TextInput(attrs={"autocomplete": "off"}),
    )

    def __init__(self, patient: Patient, **options: Any) -> None:
        super().__init__(**options)
        self.patient = patient

    def clean_reference(self) -> str:
        # Words are compared, since a text box cannot hold a line break that came by the API.
        if self.cleaned_data["reference"].split() != self.patient.reference.split():
            raise ValidationError(_("This is not the patient's record number."))
        return self.patient.reference
