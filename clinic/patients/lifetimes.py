"""Refuses a year that lies in no patient's life, as when 61 is typed for 1961."""

from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

MAX_AGE_YEARS = 115
MAX_YEARS_AHEAD = 10  # a fitting, or the end of a component's life, may be planned


def check_years(row: Model, entered: Iterable[str]) -> None:
    """Check the dates among the `entered` fields. One that is stored already holds nothing up."""
    this_year = timezone.localdate().year
    errors = {
        name: _("Check the year.")
        for name in entered
        if isinstance(day := getattr(row, name), date)
        and not this_year - MAX_AGE_YEARS <= day.year <= this_year + MAX_YEARS_AHEAD
    }
    if errors:
        raise ValidationError(errors)
