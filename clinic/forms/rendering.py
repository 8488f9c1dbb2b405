"""One look for every form."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from clinic.models.base import timezone_names


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DatePicker(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


def timezone_select() -> forms.Select:
    return forms.Select(choices=[(name, name.replace("_", " ")) for name in timezone_names()])
