"""Forms for corrections. They carry real times, since a new file renumbers walks and days."""

import datetime as dt
import math
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils.translation import gettext as _, gettext_lazy

from analytics.core import DAY_S, HOUR_S, MINUTE_S
from analytics.results import Findings
from analytics.summary import Summary, Walk
from clinic.common.forms import DatePicker
from clinic.models.corrections import MAX_REASON_LENGTH, ClinicObservation
from clinic.reports.corrections.writes import TERRAIN_KINDS, Kind, Moment
from clinic.reports.presentation import wording
from clinic.reports.presentation.diary import day_key
from clinic.reports.presentation.formats import name_of_day
from clinic.reports.presentation.sections.days import when_days_start

WALK_MARGIN_S = 1  # a walk is timed from its first mid-swing


def span_of(walk: Walk, findings: Findings) -> dict[str, str]:
    """A walk's `start` and `end`, as `TerrainForm` takes them."""
    span_s = {"start": walk.elapsed_s - WALK_MARGIN_S, "end": walk.elapsed_s + walk.duration_s}
    if (first := findings.start) is None:
        return {name: f"{at_s:.2f}" for name, at_s in span_s.items()}
    return {name: (first + dt.timedelta(seconds=s)).isoformat() for name, s in span_s.items()}


class MomentField(forms.CharField):
    """An ISO 8601 time with its offset, or a number of seconds."""

    widget = forms.HiddenInput

    def clean(self, value: Any) -> Moment | None:
        if not (text := super().clean(value)):
            return None
        try:
            moment: Moment = dt.datetime.fromisoformat(text) if "T" in text else float(text)
            if moment.tzinfo if isinstance(moment, dt.datetime) else math.isfinite(moment):
                return moment
        except ValueError:
            pass
        raise forms.ValidationError(_("This is not a time. Open the walk's page again."))


class CorrectionForm(forms.Form):
    field_order = ["kind", "first_day", "first_time", "last_day", "last_time", "reason"]

    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        max_length=MAX_REASON_LENGTH,
        help_text=gettext_lazy("How you know. It is printed beside what the sensor said."),
    )


class TerrainForm(CorrectionForm):
    kind = forms.ChoiceField(
        label=gettext_lazy("Correction"),
        widget=forms.RadioSelect,
        choices=[(kind.value, kind.label) for kind in TERRAIN_KINDS],
    )
    start = MomentField(required=False)
    end = MomentField(required=False)


class TimeForm(CorrectionForm):
    kind = forms.ChoiceField(
        label=gettext_lazy("Correction"),
        widget=forms.RadioSelect,
        choices=[
            (Kind.WORN.value, gettext_lazy("Worn: it counts as time with the prosthesis on")),
            (Kind.NOT_WORN.value, gettext_lazy("Not worn: its steps go, and the leg was off")),
            (Kind.IGNORE.value, gettext_lazy("Ignore: its steps go, and it is missing data")),
        ],
    )
    first_day = forms.ChoiceField(label=gettext_lazy("From day"))
    first_time = forms.TimeField(
        label=gettext_lazy("From time"), widget=forms.TimeInput({"type": "time"})
    )
    last_day = forms.ChoiceField(label=gettext_lazy("Until day"))
    last_time = forms.TimeField(
        label=gettext_lazy("Until time"), widget=forms.TimeInput({"type": "time"})
    )

    def __init__(self, summary: Summary, **options: Any) -> None:
        super().__init__(**options)
        days = [day_key(day) for day in summary.days]
        last = days[-1]  # the recording's last day ends on the next
        days.append(last + 1 if isinstance(last, int) else last + dt.timedelta(days=1))
        self.days, self.zone = {str(day): day for day in days}, ZoneInfo(summary.timezone)
        self.start_hour = summary.day_start_hour
        self.fields["first_day"].help_text = when_days_start(summary)
        for name in ("first_day", "last_day"):
            choices = [(str(day), name_of_day(day)) for day in days]
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        return {
            "kind": data["kind"],
            "reason": data["reason"],
            "start": self._moment(data["first_day"], data["first_time"]),
            "end": self._moment(data["last_day"], data["last_time"]),
        }

    def _moment(self, chosen: str, time: dt.time) -> Moment:
        day = self.days[chosen]
        if isinstance(day, dt.date):
            day += dt.timedelta(days=time.hour < self.start_hour)
            return dt.datetime.combine(day, time, self.zone).astimezone(dt.UTC)
        return (day - 1) * DAY_S + time.hour * HOUR_S + time.minute * MINUTE_S + time.second


class ObservationForm(forms.ModelForm):
    criterion = forms.ChoiceField(
        label=gettext_lazy("Criterion"),
        widget=forms.RadioSelect,
        choices=list(wording.CRITERIA.items()),
    )

    class Meta:
        model = ClinicObservation
        fields = ["criterion", "note", "seen_on"]
        widgets = {"seen_on": DatePicker}
