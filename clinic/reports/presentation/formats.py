"""Numbers and dates in the active language, and distances in the clinic's units."""

import datetime as dt
import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.utils import formats, numberformat, translation

from analytics.core import HOUR_S, MINUTE_S
from analytics.summary import Day
from clinic.reports.presentation.remembering import remembered

MISSING = "–"
INCH_M = 0.0254
FOOT_M = 0.3048
MILE_M = 1609.344
KILOMETRE_M = 1000
POUND_KG = 0.45359237
THOUSANDS = 3  # digits in a group; India and others differ
ENTERED_DIGITS = 6  # what lies beyond is the noise of a conversion

_ = remembered(translation.gettext)
ngettext = remembered(translation.ngettext)


@remembered
def number(value: float | None, digits: int = 0) -> str:
    if value is None:
        return MISSING
    rounded = Decimal(str(value)).quantize(Decimal(10) ** -digits, ROUND_HALF_UP)
    decimal, thousand, grouping = _number_style()
    if grouping != THOUSANDS:
        return numberformat.format(rounded + 0, decimal, digits, grouping, thousand, True, True)
    whole, _point, fraction = f"{rounded + 0:,f}".partition(".")  # as Django would, but quicker
    return whole.replace(",", thousand) + (fraction and decimal + fraction)


@remembered
def _number_style() -> tuple[str, str, int | tuple[int, ...]]:
    return *separators(), formats.get_format("NUMBER_GROUPING")


def exact(value: float) -> str:
    """A threshold or a score, with no decimal that was not entered."""
    return number(value, len(f"{value:.2f}".rstrip("0").partition(".")[2]))


def as_entered(value: float) -> str:
    """A score, with every decimal that it was given."""
    return number(value, len(f"{value:.{ENTERED_DIGITS}f}".rstrip("0").partition(".")[2]))


def signed(difference: float, size: str) -> str:
    """`size` is the difference written without its sign."""
    return "+−"[difference < 0] + size if difference else size


def amount(value: float, digits: int = 0) -> str:
    """A little is never written as nothing: a patient who barely walked still walked."""
    least = 10**-digits
    return f"<{number(least, digits)}" if 0 < value < least / 2 else number(value, digits)


def separators() -> tuple[str, str]:
    """The decimal and the thousands separator, for charts that number their own axes."""
    return formats.get_format("DECIMAL_SEPARATOR"), formats.get_format("THOUSAND_SEPARATOR")


@remembered
def percent(share: float | None, digits: int = 1) -> str:
    return MISSING if share is None else _("%s%%") % amount(round(100 * share, 6), digits)


@remembered
def steps(count: float | None) -> str:
    if count is None:
        return MISSING
    return ngettext("%s step", "%s steps", _as_written(count)) % amount(count)


def walks(count: float | None) -> str:
    if count is None:
        return MISSING
    return ngettext("%s walk", "%s walks", _as_written(count)) % amount(count)


def times(count: float | None) -> str:
    if count is None:
        return MISSING
    return ngettext("%s time", "%s times", _as_written(count)) % amount(count)


def _as_written(count: float) -> int:
    return max(1, math.floor(count + 0.5)) if count else 0


def cadence(spm: float | None) -> str:
    return MISSING if spm is None else _("%s steps/min") % amount(spm)


def hours(minutes: float | None) -> str:
    """To the minute."""
    if minutes is None:
        return MISSING
    whole_hours, rest = divmod(math.floor(minutes + 0.5), 60)
    if not whole_hours:
        return _("%s min") % amount(minutes)
    return _("%(hours)d h %(minutes)02d min") % {"hours": whole_hours, "minutes": rest}


@remembered
def duration(seconds: float | None) -> str:
    """To the second, and rounded down so that a near miss never reads as a threshold."""
    if seconds is None:
        return MISSING
    if seconds >= HOUR_S:
        return hours(seconds // MINUTE_S)
    minutes, rest = divmod(int(seconds), MINUTE_S)
    if minutes and rest:
        return _("%(minutes)d min %(seconds)d s") % {"minutes": minutes, "seconds": rest}
    if minutes:
        return _("%s min") % minutes
    return _("%s s") % ("<1" if 0 < seconds < 1 else rest)


def weight(weight_kg: float, units: str) -> str:
    if units == "metric":
        return _("%s kg") % exact(weight_kg)
    return _("%s lb") % exact(round(weight_kg / POUND_KG, 1))


def date(value: dt.date) -> str:
    return formats.date_format(value)


def date_range(first: dt.date, last: dt.date) -> str:
    if first == last:
        return date(first)
    return _("%(first)s to %(last)s") % {"first": date(first), "last": date(last)}


def clock(value: dt.time) -> str:
    pattern = _time_pattern()
    if pattern == "H:i":  # a day's page has hundreds, and Django's own way is slow
        return f"{value.hour:02}:{value.minute:02}"
    return formats.time_format(value, pattern)


@remembered
def _time_pattern() -> str:
    return formats.get_format("TIME_FORMAT")


def has_24_hour_clock() -> bool:
    return "13" in clock(dt.time(13))


@remembered
def weekday(value: dt.date) -> str:
    """Such as "Mon 1 Jun"."""
    month_and_day = formats.get_format("MONTH_DAY_FORMAT").replace("F", "M")
    return formats.date_format(value, f"D {month_and_day}")


def day_name(day: Day) -> str:
    return name_of_day(day.date or day.number)


def name_of_day(day: dt.date | int) -> str:
    """By its date or, where it has none, its number."""
    return weekday(day) if isinstance(day, dt.date) else _("Day %(number)d") % {"number": day}


def listed(items: Iterable[str]) -> str:
    *others, last = items
    if not others:
        return last
    return _("%(others)s and %(last)s") % {"others": ", ".join(others), "last": last}


@dataclass(frozen=True)
class Distances:
    units: str  # "metric" or "imperial"

    @property
    def metres_per_unit(self) -> float:
        return 1 if self.units == "metric" else FOOT_M

    @property
    def unit(self) -> str:
        return _("m") if self.units == "metric" else _("ft")

    def short(self, distance_m: float | None) -> str:
        """In metres or feet."""
        if distance_m is None:
            return MISSING
        return f"{amount(distance_m / self.metres_per_unit)} {self.unit}"

    def as_entered(self, distance_m: float) -> float:
        """A clinic's test, in metres or feet; to a tenth if it was entered in the other unit."""
        value = round(distance_m / self.metres_per_unit, ENTERED_DIGITS)
        return value if value == round(value, 2) else round(value, 1)

    def score(self, distance_m: float) -> str:
        return f"{as_entered(self.as_entered(distance_m))} {self.unit}"

    def against(self, distance_m: float, threshold_m: float) -> str:
        """A near miss is never rounded up to its threshold."""
        if distance_m < threshold_m and self.short(distance_m) == self.short(threshold_m):
            return self.short(threshold_m - self.metres_per_unit)
        return self.short(distance_m)

    def long(self, distance_m: float | None) -> str:
        """In kilometres or miles."""
        if distance_m is None:
            return MISSING
        if self.units == "metric":
            return _("%s km") % amount(distance_m / KILOMETRE_M, 2)
        return _("%s mi") % amount(distance_m / MILE_M, 2)

    def height(self, height_m: float) -> str:
        """In centimetres or inches."""
        if self.units == "metric":
            return _("%s cm") % number(100 * height_m)
        return _("%s in") % number(height_m / INCH_M)

    def speed(self, speed_mps: float | None) -> str:
        if speed_mps is None:
            return MISSING
        if self.units == "metric":
            return _("%s m/s") % number(speed_mps, 2)
        return _("%s mph") % number(speed_mps * HOUR_S / MILE_M, 2)
