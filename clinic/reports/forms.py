"""Forms for the clinician's work on a report."""

from django import forms
from django.utils.translation import gettext_lazy as _

from clinic.models.assessments import ExcludedDay


class DayForm(forms.Form):
    """The date that a page showed, since an earlier file may have renumbered the days by now."""

    day = forms.DateField(required=False, widget=forms.HiddenInput)


class ExclusionForm(DayForm, forms.ModelForm):
    class Meta:
        model = ExcludedDay
        fields = ["reason"]
        help_texts = {"reason": _("Such as a stay in hospital, or a day in the post.")}

    def validate_unique(self) -> None:
        """`exclude_day` finds the day, and replaces any earlier reason."""
