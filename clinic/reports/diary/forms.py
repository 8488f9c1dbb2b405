"""The diary's one form. Fields are named by date and time, which no new file renumbers."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from clinic.analysis.diaries import diary_of
from clinic.common.stale_forms import Premise
from clinic.models.diary import Diary, DiaryEntry
from clinic.models.periods import Period
from clinic.models.results import Result
from clinic.reports.diary.entries import (
    ENTRY_FIELDS,
    DiaryKey,
    FallKey,
    diary_days,
    fall_questions,
)
from clinic.reports.presentation import formats
from clinic.reports.presentation.diary import diary_headings, entry_on
from clinic.reports.presentation.formats import name_of_day

WHOLE_FIELDS = ("was_kept", "falls_past_year")
ANSWERS = {"": None, "fall": True, "not_a_fall": False}


class DiaryForm(forms.Form):
    def __init__(self, period: Period, result: Result | None, **options: Any) -> None:
        super().__init__(**options)
        diary, questions = diary_of(period), fall_questions(period, result)
        self.days, self.falls = diary_days(period, result), list(questions)
        self.fields |= forms.fields_for_model(Diary, WHOLE_FIELDS)
        self.initial = {name: getattr(diary, name) for name in WHOLE_FIELDS}
        headings = diary_headings()
        for day in self.days:
            entry = entry_on(diary, day)
            for name, field in forms.fields_for_model(DiaryEntry, ENTRY_FIELDS).items():
                field.label, field.required = f"{name_of_day(day)}: {headings[name]}", False
                field.initial, field.show_hidden_initial = getattr(entry, name) or None, False
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{day}-{name}"] = field
        for fall, question in questions.items():
            given = question.answer and question.answer.confirmed
            self.fields[_fall_name(fall)] = forms.ChoiceField(
                label=f"{name_of_day(fall[0])}, {formats.clock(fall[1])}",
                choices=zip(ANSWERS, [_("Not asked"), _("A fall"), _("Not a fall")], strict=True),
                initial=next(key for key, value in ANSWERS.items() if value is given),
                required=False,
                widget=forms.RadioSelect,
            )
        news = _("The recording's dates have changed. Check each entry against its day.")
        self.premises = [Premise("dated", not result or bool(result.first_date), news)]

    def clean(self) -> None:
        """Apply the model's limits, which a field made from it does not carry."""
        limited = {
            f"{day}-{name}": (DiaryEntry, name) for day in self.days for name in ENTRY_FIELDS
        }
        for key, (model, name) in (limited | {it: (Diary, it) for it in WHOLE_FIELDS}).items():
            try:
                model._meta.get_field(name).run_validators(self.cleaned_data.get(key))  # type: ignore[union-attr]
            except forms.ValidationError as error:
                self.add_error(key, error)

    @property
    def columns(self) -> list[str]:
        headings = diary_headings()
        return [headings[name] for name in ENTRY_FIELDS]

    @property
    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (name_of_day(day), [self[f"{day}-{name}"] for name in ENTRY_FIELDS])
            for day in self.days
        ]

    @property
    def questions(self) -> list[forms.BoundField]:
        return [self[_fall_name(fall)] for fall in self.falls]

    def entered(self) -> dict[str, Any]:
        """The arguments of `save_diary`. A row that the sender never saw is left as it is."""
        data = self.cleaned_data
        return {name: data[name] for name in WHOLE_FIELDS} | {
            "days": {day: self._entry(day) for day in self.days if self._was_sent(day)},
            "answers": {
                fall: ANSWERS[data[_fall_name(fall)]]
                for fall in self.falls
                if _fall_name(fall) in self.data
            },
        }

    def _was_sent(self, day: DiaryKey) -> bool:
        return any(f"{day}-{name}" in self.data for name in ENTRY_FIELDS)

    def _entry(self, day: DiaryKey) -> dict[str, Any]:
        values = {name: self.cleaned_data[f"{day}-{name}"] for name in ENTRY_FIELDS}
        return {name: 0 if value is None else value for name, value in values.items()}


def _fall_name(fall: FallKey) -> str:
    return f"fall-{fall[0]}-{fall[1]:%H%M%S}"
