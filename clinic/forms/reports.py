"""Forms for the clinician's work on a report."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from clinic.models.assessments import MAX_TEXT_LENGTH, Assessment, ExcludedDay, Level
from clinic.reports import wording
from clinic.reports.content import ClinicalAssessment
from clinic.reports.formats import FOOT_M

LABELS_IN_FEET = {
    "two_minute_walk_m": _("2-minute walk, in feet"),
    "six_minute_walk_m": _("6-minute walk, in feet"),
}


class ExclusionForm(forms.ModelForm):
    class Meta:
        model = ExcludedDay
        fields = ["reason"]

    def validate_unique(self) -> None:
        """The service finds the day, and replaces any earlier reason."""


class AssessmentForm(forms.ModelForm):
    """Walk tests are entered in the clinic's units, and stored in metres."""

    class Meta:
        model = Assessment
        fields = list(ClinicalAssessment.model_fields)
        widgets = {name: forms.Textarea({"rows": 4}) for name in ("goals", "notes")}

    def __init__(self, *args: Any, in_feet: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.in_feet = LABELS_IN_FEET if in_feet else {}
        for name, label in self.in_feet.items():
            self.fields[name].label = label
            if self.initial[name] is not None:
                self.initial[name] = round(self.initial[name] / FOOT_M, 2)

    def clean(self) -> dict[str, Any]:
        for name in self.in_feet:
            if self.cleaned_data.get(name) is not None:
                self.cleaned_data[name] *= FOOT_M
        return self.cleaned_data


class SigningForm(forms.Form):
    # Nothing is chosen beforehand: the level is the clinician's judgement.
    level = forms.ChoiceField(
        label=_("The level that you judge right"),
        widget=forms.RadioSelect,
        choices=lambda: [(level, f"{level} · {wording.LEVELS[level]}") for level in Level.values],
    )
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=MAX_TEXT_LENGTH,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("Needed where your level is not one that the sensor indicates."),
    )
    revision = forms.DateTimeField(widget=forms.HiddenInput)
