"""A patient's details, and a monitoring period's."""

from typing import Any

from django import forms

from clinic.forms.rendering import DatePicker, timezone_select
from clinic.models.patients import Patient
from clinic.models.periods import Period


class PatientForm(forms.ModelForm):
    class Meta:
        model = Patient
        fields = [
            "reference",
            "name",
            "date_of_birth",
            "amputation_level",
            "side",
            "prosthesis",
            "aid",
            "timezone",
        ]
        widgets = {"date_of_birth": DatePicker, "timezone": timezone_select()}


class PeriodForm(forms.ModelForm):
    class Meta:
        model = Period
        fields = ["first_date", "last_date", "prosthesis", "placement", "sensor_height_m"]
        widgets = {"first_date": DatePicker, "last_date": DatePicker}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["placement"].required = False

    def clean_placement(self) -> str:
        return str(self.cleaned_data["placement"] or self.instance.placement)


class SearchForm(forms.Form):
    search = forms.CharField(required=False, max_length=200)

    def words(self) -> list[str]:
        return self.cleaned_data["search"].split() if self.is_valid() else []
