"""The diary, falls, corrections and what was seen in clinic, in words."""

import datetime as dt

from django.utils.translation import gettext as _, gettext_lazy, ngettext

from analytics.core import DAY_S, MINUTE_S
from analytics.summary import Day, PossibleFall, SensorSaid, Summary
from clinic.reports.content import ReportContent
from clinic.reports.diary_content import DiaryDay, PatientDiary
from clinic.reports.presentation import formats
from clinic.reports.presentation.blocks import Figure, Row, Table

TICKS = {
    "sore": gettext_lazy("Sore"),
    "ill": gettext_lazy("Unwell"),  # in print, "Ill" looks like a Roman three
    "aid": gettext_lazy("Walking aid"),
    "wheelchair": gettext_lazy("Wheelchair"),
    "other_leg": gettext_lazy("Other leg"),
}
CORRECTIONS = {
    "not_stairs": gettext_lazy("Not stairs"),
    "not_slope": gettext_lazy("Not a slope"),
    "not_rough_ground": gettext_lazy("Not rough ground"),
    "worn": gettext_lazy("Worn"),
    "not_worn": gettext_lazy("Not worn"),
    "ignore": gettext_lazy("Ignored"),
}
SENSED_TERRAIN = {
    "not_stairs": gettext_lazy("%(steps)s on stairs"),
    "not_slope": gettext_lazy("%(steps)s on slopes"),
    "not_rough_ground": gettext_lazy("%(steps)s on rough ground"),
}


def diary_headings() -> dict[str, str]:
    """The columns of a day's entry by their fields, the same on paper and on the screen."""
    ticks = {name: str(label) for name, label in TICKS.items()}
    return {"falls": _("Falls"), "stumbles": _("Stumbles"), **ticks, "note": _("Note")}


def falls_figure(diary: PatientDiary) -> Figure | None:
    """For the first screen; None if the patient has reported nothing about falls."""
    totals = diary.totals
    if totals.falls is None and totals.falls_past_year is None:
        return None
    notes = [_stumbles(totals.stumbles)] if totals.stumbles else []
    if totals.falls_past_year is not None:
        notes.append(_("%(falls)s in the year before") % {"falls": _falls(totals.falls_past_year)})
    return Figure(
        _("Falls reported"),
        _("No diary") if totals.falls is None else _falls(totals.falls),
        "; ".join(notes),
        _(
            "As the patient reported them for this period, in the diary or by confirming a "
            "possible fall. A fall that is in both counts once."
        ),
    )


def unanswered_falls(content: ReportContent) -> list[PossibleFall]:
    falls = content.summary.posture.possible_falls
    return [fall for fall in falls if content.diary.answer_to(fall) is None]


def day_events(diary: PatientDiary, day: dt.date | int) -> list[str]:
    """What the patient reported of a day, such as "1 fall" and "Sore", without the note."""
    entry, falls = entry_on(diary, day), diary.falls_by_day[day]
    return [
        *([_falls(falls)] if falls else []),
        *([_stumbles(entry.stumbles)] if entry.stumbles else []),
        *(str(label) for name, label in TICKS.items() if getattr(entry, name)),
    ]


def day_in_words(diary: PatientDiary, day: dt.date | int) -> str:
    """A day's events and its note; empty if there are none."""
    return " · ".join(filter(None, [*day_events(diary, day), entry_on(diary, day).note]))


def entry_on(diary: PatientDiary, day: dt.date | int) -> DiaryDay:
    return next((entry for entry in diary.days if entry.day == day), DiaryDay())


def day_key(day: Day) -> dt.date | int:
    """What the diary calls one of a summary's days."""
    return day.date or day.number


def diary_table(diary: PatientDiary) -> Table | None:
    """Each day with an entry or a confirmed fall; None if there is none."""
    days = sorted({*(entry.day for entry in diary.days), *diary.falls_by_day}, key=in_order)
    rows = [Row([formats.name_of_day(day), day_in_words(diary, day)]) for day in days]
    columns = [_("Day"), _("The patient reported")]
    return Table(_("The patient's diary"), columns, rows, text_columns=2) if rows else None


def in_order(day: dt.date | int) -> tuple[bool, dt.date | int]:
    """A key for sorting days, of which some may have no date."""
    return isinstance(day, int), day


def corrections_table(summary: Summary) -> Table | None:
    """Each correction beside what the sensor said; None if there is none."""
    rows = [Row(correction_cells(said)) for said in summary.corrections]
    columns = [_("Correction"), _("When"), _("The sensor said"), _("Reason")]
    return Table(_("The clinician's corrections"), columns, rows, text_columns=4) if rows else None


def corrections_note(summary: Summary) -> str:
    """A sentence to stand beside the indication; empty without corrections."""
    if not (count := len(summary.corrections)):
        return ""
    made = ngettext(
        "A clinician made %(count)d correction, which can only remove evidence.",
        "A clinician made %(count)d corrections, which can only remove evidence.",
        count,
    ) % {"count": count}
    before = summary.indicated_uncorrected
    if before == summary.k_level.indicated:
        return f"{made} {_('The indication is unchanged.')}"
    said = _("Uncorrected, the sensor indicated %(level)s.") % {"level": before}
    return f"{made} {said}"


def correction_cells(said: SensorSaid) -> list[str]:
    correction = said.correction
    return [str(CORRECTIONS[correction.kind]), _when(said), _sensed(said), correction.reason]


def seen_in_clinic(content: ReportContent) -> dict[str, str]:
    """For each criterion that a clinician saw met, by its id, the sentence to stand beside it."""
    sentence = _("Seen in clinic by %(person)s on %(date)s: %(note)s")
    return {
        seen.criterion: sentence
        % {"person": seen.seen_by, "date": formats.date(seen.seen_on), "note": seen.note}
        for seen in content.seen_in_clinic
    }


def _when(said: SensorSaid) -> str:
    start_s, end_s = said.correction.start_s, said.correction.end_s
    if start_s is None or end_s is None:
        return _("The whole period")
    (day, time), (last_day, last_time) = _moment(said.start, start_s), _moment(said.end, end_s)
    first, last = f"{day}, {time}", last_time if last_day == day else f"{last_day}, {last_time}"
    if end_s - start_s < MINUTE_S:
        return f"{first} ({formats.duration(end_s - start_s)})"
    return _("%(first)s to %(last)s") % {"first": first, "last": last}


def _moment(local: dt.datetime | None, elapsed_s: float) -> tuple[str, str]:
    if local:
        return formats.name_of_day(local.date()), formats.clock(local.time())
    days, seconds = divmod(max(int(elapsed_s), 0), DAY_S)
    clock = dt.datetime.fromtimestamp(seconds, dt.UTC).time()
    return formats.name_of_day(days + 1), formats.clock(clock)


def _sensed(said: SensorSaid) -> str:
    steps = formats.steps(said.steps)
    if terrain := SENSED_TERRAIN.get(said.correction.kind):
        found = str(terrain) % {"steps": steps}
        if len(said.days) < 2:
            return found
        return _("%(found)s, over %(days)d days") % {"found": found, "days": len(said.days)}
    if not said.recorded_minutes:
        return _("Nothing was recorded")
    if not said.wear_minutes and not said.steps:
        return _("Not worn")
    worn = formats.hours(said.wear_minutes)
    return _("Worn for %(time)s, with %(steps)s") % {"time": worn, "steps": steps}


def _falls(count: int) -> str:
    return ngettext("%d fall", "%d falls", count) % count


def _stumbles(count: int) -> str:
    return ngettext("%d stumble", "%d stumbles", count) % count
