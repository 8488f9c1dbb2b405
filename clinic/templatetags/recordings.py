"""Filters for what was read from a file."""

from datetime import UTC, datetime, timedelta

from django import template
from django.utils.timesince import timesince
from django.utils.translation import ngettext

register = template.Library()

ANY_MOMENT = datetime(2000, 1, 1, tzinfo=UTC)
SHOWN_IN_SECONDS = 120


@register.filter
def length_of_time(duration_s: float) -> str:
    if (seconds := round(duration_s)) < SHOWN_IN_SECONDS:
        return ngettext("%d second", "%d seconds", seconds) % seconds
    return timesince(ANY_MOMENT, ANY_MOMENT + timedelta(seconds=seconds))
