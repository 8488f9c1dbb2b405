"""A patient's details, and a monitoring period's."""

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
        fields = ["first_date", "last_date", "prosthesis", "sensor_height_m"]
        widgets = {"first_date": DatePicker, "last_date": DatePicker}


class SearchForm(forms.Form):
    search = forms.CharField(required=False, max_length=200)

    def words(self) -> list[str]:
        return self.cleaned_data["search"].split() if self.is_valid() else []
