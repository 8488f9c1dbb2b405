"""Dates of birth as people write them. What could be read in two ways is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _, gettext_lazy

from clinic.models.text_keys import plain
from clinic.patients.lifetimes import MAX_AGE_YEARS

ORDERS = {
    "dmy": gettext_lazy("Day, month, year"),
    "mdy": gettext_lazy("Month, day, year"),
    "ymd": gettext_lazy("Year, month, day"),
}
ENGLISH_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
TIME_OF_DAY = re.compile(r"(?<=\d)(,? |T)\d\d?:\d\d.*")
WEEKDAY_OR_ORDINAL = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b")

Parts = tuple[str, int, int]  # the year as it was written, the month and the day


def possible_orders(texts: Iterable[str]) -> tuple[list[str], str]:
    """The orders that fit a whole column, and a date that depends on the order, if any does."""
    orders, example = list(ORDERS), ""
    for text in texts:
        if readings := _readings(text):
            orders = [order for order in orders if order in readings]
            if not example and len(set(readings.values())) > 1:
                example = text
    return orders, example


def read_birth_date(text: str, orders: list[str], today: date) -> date:
    """Read a date in those of `orders` that fit it, which must agree."""
    readings = _readings(text)
    if not readings:
        raise ValidationError(_("“%s” is not a date. Write it as in 1960-02-25.") % text)
    fitting = {parts for order, parts in readings.items() if order in orders}
    if not fitting:
        raise ValidationError(_("“%s” does not have the order that was chosen for dates.") % text)
    if len(fitting) > 1:
        raise ValidationError(_("“%s” can be read in more than one way.") % text)
    year, month, day = fitting.pop()
    years = [int(year)] if len(year) > 2 else [1900 + int(year), 2000 + int(year)]
    living = [it for it in years if today.year - MAX_AGE_YEARS <= it <= today.year]
    if len(living) > 1:
        raise ValidationError(_("“%s” could be in either century. Write the whole year.") % text)
    if not living:
        raise ValidationError(_("Check the year of “%s”.") % text)
    return date(living[0], month, day)


def _readings(text: str) -> dict[str, Parts]:
    """By order. A whole year in front, or a month's name, reads the same in every order."""
    text = WEEKDAY_OR_ORDINAL.sub("", TIME_OF_DAY.sub("", text).lower())
    compact = re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text)
    parts = list(compact.groups()) if compact else re.findall(r"\d+|[^\W\d]+", text)
    if len(parts) != len("ymd"):
        return {}
    found = {order: it for order in ORDERS if (it := _in_order(order, parts))}
    is_plain = len(parts[0]) == len("1960") or not "".join(parts).isdecimal()
    if is_plain and len(set(found.values())) == 1:
        return dict.fromkeys(ORDERS, next(iter(found.values())))
    return found


def _in_order(order: str, parts: list[str]) -> Parts | None:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if re.fullmatch(r"\d\d|\d{4}", year) and re.fullmatch(r"\d\d?", day):
        with suppress(ValueError, OverflowError):
            number = int(month) if month.isdecimal() else _month_named(month)
            date(int(year) or 2000, number, int(day))  # any that exists
            return year, number, int(day)
    return None


def _month_named(word: str) -> int:
    """In English or the reader's language, whole or cut short."""
    names = [*enumerate(ENGLISH_MONTHS, 1), *MONTHS.items()]
    [number] = {number for number, name in names if plain(str(name)).startswith(plain(word))}
    return number
