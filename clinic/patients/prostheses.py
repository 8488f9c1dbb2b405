"""Adding, changing and removing prostheses, and finding the one that a line of text names.

A patient's own `side`, `amputation_level` and `prosthesis` sum up their prostheses. Either may be
written, and the other follows.
"""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from clinic import audit
from clinic.analysis.changes import changing_reports
from clinic.models.patients import Patient
from clinic.models.prostheses import OnProsthesis, Prosthesis, levels_by_side, name_key
from clinic.models.users import User
from clinic.patients.lifetimes import check_years

# A record; or text, which finds its record or makes one.
Named = Prosthesis | str | None


def add_prosthesis(user: User, patient: Patient, **fields: Any) -> Prosthesis:
    with changing_reports(patient) as patient:
        prosthesis = _create(user, patient, **fields)
        if patient.side and prosthesis.side not in ("", patient.side):
            patient.side = Patient.Side.BOTH
        _sum_up(patient)
    return prosthesis


def update_prosthesis(user: User, prosthesis: Prosthesis, **fields: Any) -> Prosthesis:
    with changing_reports(prosthesis.patient) as patient:
        prosthesis = patient.prostheses.get(id=prosthesis.id)
        old_name = prosthesis.name
        if old_name == prosthesis.parts_name == fields.get("name", old_name):
            fields["name"] = ""  # so that it follows its knee and foot
        changed = {name for name, value in fields.items() if getattr(prosthesis, name) != value}
        for name in changed:
            setattr(prosthesis, name, fields[name])
        _validate(prosthesis, changed)
        prosthesis.save()
        if prosthesis.name == old_name:
            changed.discard("name")
        else:
            for rows in _rows_on(prosthesis):
                rows.update(prosthesis_text="", updated_at=timezone.now())
            if not _named(patient, patient.prosthesis):
                patient.prosthesis = prosthesis.name
        audit.record(
            user, "prosthesis.changed", patient=patient, target=prosthesis, fields=sorted(changed)
        )
        _sum_up(patient)
    return prosthesis


def remove_prosthesis(user: User, prosthesis: Prosthesis) -> None:
    """Only for one added by mistake, to which nothing belongs."""
    with changing_reports(prosthesis.patient) as patient:
        prosthesis = patient.prostheses.get(id=prosthesis.id)
        if not is_unused(prosthesis):
            raise ValidationError(
                _("Records belong to this prosthesis. Say when it went out of use instead.")
            )
        audit.record(user, "prosthesis.removed", patient=patient, target=prosthesis)
        prosthesis.delete()
        _sum_up(patient)


def is_unused(prosthesis: Prosthesis) -> bool:
    return not any(rows.exists() for rows in _rows_on(prosthesis))


def put_on_prosthesis(
    user: User, row: OnProsthesis, patient: Patient, named: Named, **if_new: Any
) -> None:
    """Set, without saving, the prosthesis that a row belongs to. It needs the patient's lock."""
    if not isinstance(named, str):
        found = patient.prostheses.filter(id=named.id).first() if named else None
        if named and not found:
            raise ValidationError({"prosthesis": _("This patient has no such prosthesis.")})
        if found is None or found != row.prosthesis:
            row.prosthesis, row.prosthesis_text = found, ""
        return
    if not (row.prosthesis and name_key(row.prosthesis.name) == name_key(named)):
        row.prosthesis = _find_or_create(user, patient, named, **if_new)
    row.prosthesis_text = named if named.strip() else ""


def usual_prosthesis(patient: Patient) -> Prosthesis | None:
    """The one that the patient's details name, unless both legs have that name."""
    return _only_one(_named(patient, patient.prosthesis))


def follow_patient(user: User, patient: Patient, was: Patient | None = None) -> None:
    """Carry what was written in a patient's details to their prostheses.

    A new side or level corrects those that had the old one, or none. One that is out of use keeps
    its level, as the leg may since have been amputated again.
    """
    was = was or Patient()
    for prosthesis in patient.prostheses.all():
        follows = {
            "side": patient.side in Prosthesis.Side or patient.side == "",
            "amputation_level": not (prosthesis.retired_on and prosthesis.amputation_level),
        }
        for name, may_follow in follows.items():
            old, new = getattr(was, name), getattr(patient, name)
            if may_follow and old != new and getattr(prosthesis, name) in (old, ""):
                prosthesis.change(**{name: new})
    if patient.prosthesis != was.prosthesis:
        _find_or_create(user, patient, patient.prosthesis)


def _named(patient: Patient, text: str) -> list[Prosthesis]:
    return [it for it in patient.prostheses.all() if name_key(it.name) == name_key(text)]


def _only_one(prostheses: list[Prosthesis]) -> Prosthesis | None:
    """The latest, of those in use if any is. Between a left and a right leg it does not guess."""
    likely = [it for it in prostheses if not it.retired_on] or prostheses
    return likely[-1] if len({it.side for it in likely}) == 1 else None


def _find_or_create(user: User, patient: Patient, text: str, **if_new: Any) -> Prosthesis | None:
    if not text.strip():
        return None
    if named := _named(patient, text):
        return _only_one([it for it in named if it.side == if_new.get("side")] or named)
    try:
        return _create(user, patient, name=text.strip(), **if_new)
    except ValidationError as error:
        raise ValidationError({"prosthesis": error.messages}) from None


def _create(user: User, patient: Patient, **fields: Any) -> Prosthesis:
    """Where its side or level is not given, it has the patient's, if that can only be its own."""
    prosthesis = Prosthesis(patient=patient, **fields)
    if not prosthesis.side and patient.side in Prosthesis.Side:
        prosthesis.side = patient.side
    if not prosthesis.amputation_level:
        prosthesis.amputation_level = _level_on(patient, prosthesis.side)
    _validate(prosthesis, fields)
    prosthesis.save()
    audit.record(user, "prosthesis.added", patient=patient, target=prosthesis)
    return prosthesis


def _level_on(patient: Patient, side: str) -> str:
    by_side = levels_by_side(patient)
    legs_are_alike = set(by_side.values()) <= {patient.amputation_level}
    if patient.side in ("", side) or (patient.side == Patient.Side.BOTH and legs_are_alike):
        return patient.amputation_level
    return by_side.get(side, "") if side else ""


def _validate(prosthesis: Prosthesis, entered: Iterable[str]) -> None:
    prosthesis.name = prosthesis.name or prosthesis.parts_name
    prosthesis.clean_fields()
    check_years(prosthesis, entered)
    if not prosthesis.name:
        raise ValidationError({"name": _("Give it a name, a knee or a foot.")})
    fitted_on, retired_on = prosthesis.fitted_on, prosthesis.retired_on
    if fitted_on and retired_on and retired_on < fitted_on:
        raise ValidationError({"retired_on": _("This comes before it was fitted.")})


def _rows_on(prosthesis: Prosthesis) -> list[QuerySet[Any]]:
    kinds: list[Any] = OnProsthesis.__subclasses__()
    return [kind.objects.filter(prosthesis=prosthesis) for kind in kinds]


def _sum_up(patient: Patient) -> None:
    """Store the patient's sides, the higher of their levels, and the name of one in use."""
    prostheses = list(patient.prostheses.all())
    sides = {it.side for it in prostheses} - {""}
    if sides and patient.side != Patient.Side.BOTH:
        patient.side = Patient.Side.BOTH if len(sides) > 1 else sides.pop()
    by_side = levels_by_side(patient)
    levels = list(by_side.values())
    if patient.side == Patient.Side.BOTH and not by_side.keys() >= set(Prosthesis.Side):
        levels.append(patient.amputation_level)  # it may be that of the leg without a record
    if levels := [level for level in levels if level]:
        patient.amputation_level = max(levels, key=Patient.Amputation.values.index)
    in_use = [it for it in prostheses if not it.retired_on]
    if not set(in_use) & set(_named(patient, patient.prosthesis)):
        patient.prosthesis = in_use[-1].name if in_use else ""
    patient.save()
