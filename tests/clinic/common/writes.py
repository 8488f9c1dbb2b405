"""Every write: what becomes of it when stale, and what it does to a signed report.

A new one needs a line here. `test_every_write.py` sends each twice and stale, and
`reports/test_every_change.py` tries each of its effects against a signature and a withdrawal.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum

from clinic.models.files import SensorFile
from tests.analytics.personal.courses import course
from tests.clinic.accounts.steps import set_up_app
from tests.clinic.calibration.walks import upload_of
from tests.clinic.common.write_preparations import (
    DAY,
    IGNORED_DAY,
    NEXT_DAY,
    NOT_A_SLOPE,
    SEEN,
    checked,
    described_file,
    doubtful_file,
    empty_period,
    file_with,
    fitted,
    integrator_s_token,
    invitation,
    measured_walk,
    model_file,
    other_thresholds,
    patient_of,
    second_file,
    tapped,
    unfinished_upload,
    valid_day,
    webhook,
)
from tests.clinic.patients.legs import other_leg_of, three_days, two_sensors, unused_prosthesis
from tests.recordings import walk_csv, walk_upload

UNCHANGED = {}  # a form is sent as it was shown
TUS = {"Tus-Resumable": "1.0.0"}


class Stale(Enum):
    """What happens to a form when a colleague has sent the same one since it was opened."""

    MERGES = "keeps both people's changes, and shows a conflict if they are to one field"
    CONFLICTS = "saves nothing until it is sent again"
    ADDS = "adds its own, beside the colleague's"
    AGREES = "asks for what has been done, and does no harm"
    REFUSED = "says why it does nothing"
    INVALID = "comes back, since what it chose is no longer there to choose"
    GONE = "says that there is nothing left to act on"


@dataclass(frozen=True)
class Effect:
    """Whether one way of sending a write makes a signature lapse, and whether it needs consent."""

    lapses: bool
    needs_consent: bool
    entries: dict | bytes | Callable | None = None  # if not the write's own
    before_signing: Callable | None = None
    after_signing: Callable | None = None  # for what would stand in the way of signing
    method: str = "post"
    headers: dict | None = None


@dataclass(frozen=True)
class Write:
    stale: Stale
    mine: dict = field(default_factory=dict)
    theirs: dict | None = None  # the colleague's entries, if they differ
    clashing: dict | None = None  # where forms merge: a colleague's other value for my field
    page: str | None = None  # the route that shows the form, if not its own
    prepare: Callable | None = None  # changes the record, so that the page shows the form
    effects: Sequence[Effect] = ()  # none if it is about no patient and no stored report


@dataclass(frozen=True)
class ApiWrite:
    body: dict | Callable = field(default_factory=dict)  # a PATCH names only what it changes
    prepare: Callable | None = None
    effects: Sequence[Effect] = ()


def edit(mine, theirs, clashing, **options):
    return Write(Stale.MERGES, mine, theirs, clashing, **options)


def button(page, stale=Stale.AGREES, prepare=None, effects=(), **entries):
    return Write(stale, entries, page=page, prepare=prepare, effects=effects)


def lapses(entries=None, *, needs_consent=True, **options):
    return Effect(True, needs_consent, entries, **options)


def stays(entries=None, *, needs_consent=True, **options):
    return Effect(False, needs_consent, entries, **options)


BEGIN_UPLOAD = lapses(headers=TUS | {"Upload-Length": "100"})
LAST_PART = lapses(
    walk_csv(NEXT_DAY),
    method="patch",
    headers=TUS | {"Upload-Offset": "0"},
    after_signing=unfinished_upload,
)
CANCEL_UPLOAD = stays(
    needs_consent=False, method="delete", headers=TUS, after_signing=unfinished_upload
)
TAPS = {"taps": '[{"at_s": 0, "terrain": "level"}]', "revision": 1, "first_tap_ms": 5}

WRITES = {
    "patient-add": Write(
        Stale.ADDS, {"reference": "A-1"}, {"reference": "A-2"}, effects=[stays(needs_consent=False)]
    ),
    "patient-edit": edit(
        {"name": "Mine"},
        {"date_of_birth": "1960-02-01"},
        {"name": "Theirs"},
        effects=[
            lapses({"side": "right"}, needs_consent=False),
            lapses({"date_of_birth": "1960-02-01"}, needs_consent=False),
            lapses({"timezone": "Asia/Tokyo"}, needs_consent=False),
            lapses({"day_start_hour": "12"}, needs_consent=False),
            stays({"prosthesis": "For the next period"}, needs_consent=False),
        ],
    ),
    "period-add": Write(Stale.ADDS, effects=[stays(needs_consent=False)]),
    "period-edit": edit(
        {"sensor_height_m": "0.25"},
        {"first_date": "2025-03-01"},
        {"sensor_height_m": "0.35"},
        effects=[
            lapses({"prosthesis": "Blade"}, needs_consent=False),
            lapses({"first_date": "2025-03-02"}, needs_consent=False),
            lapses({"first_date": "2025-03-09"}, needs_consent=False),
            lapses({"sensor_height_m": "0.1"}, needs_consent=False),
            stays(UNCHANGED, needs_consent=False),
        ],
    ),
    "period-retry": button(
        "period-files", prepare=file_with(status=SensorFile.Status.FAILED), effects=[stays()]
    ),
    "period-remove": button(
        "period-files",
        Stale.GONE,
        empty_period,
        effects=[stays(needs_consent=False, after_signing=empty_period)],
    ),
    "loan-add": Write(
        Stale.ADDS,
        {"serial_number": "1"},
        {"serial_number": "2"},
        effects=[stays({"serial_number": "2"})],
    ),
    "loan-edit": edit(
        {"serial_number": "Mine"},
        {"due_on": "2099-01-01"},
        {"serial_number": "2"},
        effects=[stays({"serial_number": "2"}, needs_consent=False)],
    ),
    "loan-return": button("period-files", effects=[stays(needs_consent=False)]),
    "period-split": Write(
        Stale.INVALID,
        {"first_date": "2025-03-05"},
        prepare=three_days,
        effects=[lapses(before_signing=three_days)],
    ),
    "period-two-legs": Write(
        Stale.INVALID,
        {"new_prosthesis": "Blade"},
        prepare=two_sensors,
        effects=[
            lapses(
                lambda it: {"files": [it.file.id], "prosthesis": "Blade"},
                before_signing=two_sensors,
            )
        ],
    ),
    "period-one-leg": button(
        "period-files", prepare=two_sensors, effects=[stays(before_signing=two_sensors)]
    ),
    "prosthesis-add": Write(Stale.ADDS, {"foot": "Blade"}, effects=[stays(needs_consent=False)]),
    "prosthesis-edit": edit(
        {"socket": "Mine"},
        {"purpose": "sport"},
        {"socket": "Theirs"},
        effects=[
            lapses({"amputation_level": "transfemoral"}, needs_consent=False),
            lapses({"name": "Renamed"}, needs_consent=False),
            stays({"retired_on": "2025-06-01"}, needs_consent=False),
        ],
    ),
    "prosthesis-remove": button(
        "prosthesis-edit",
        Stale.GONE,
        unused_prosthesis,
        effects=[stays(needs_consent=False, after_signing=unused_prosthesis)],
    ),
    "file-describe": Write(
        Stale.CONFLICTS,
        {"start": "2025-03-04T09:00"},
        {"start": "2025-03-05T09:00"},
        effects=[lapses({"start": "2025-03-06T09:00"}, before_signing=described_file)],
    ),
    "file-forget": button(
        "period-files",
        Stale.REFUSED,
        file_with(read_options={"rate_hz": 50}),
        effects=[lapses(before_signing=described_file)],
    ),
    "file-confirm": button(
        "period-files",
        prepare=file_with(doubts=["It is another's."]),
        effects=[lapses(before_signing=doubtful_file)],
    ),
    "file-remove": Write(
        Stale.GONE,
        effects=[
            lapses(needs_consent=False, before_signing=second_file),
            stays(needs_consent=False, after_signing=second_file),
        ],
    ),
    "assessment": edit(
        {"amp_pro": "31"},
        {"notes": "Two\r\nlines"},
        {"amp_pro": "42"},
        effects=[
            lapses(),
            lapses({"goal_2_measure": "steps", "goal_2_target": "4000"}),
            stays(UNCHANGED),
        ],
    ),
    "assessment-add": Write(
        Stale.ADDS, {"date": "2025-03-01"}, {"date": "2025-03-02"}, effects=[stays()]
    ),
    "assessment-edit": edit(
        {"amp_pro": "31"}, {"l_test_s": "28.5"}, {"amp_pro": "42"}, effects=[stays()]
    ),
    "trial-sign": Write(
        Stale.CONFLICTS,
        {"component": "K", "conclusion": "A"},
        {"component": "K", "conclusion": "B"},
        effects=[stays({"component": "Knee", "conclusion": "A gain"})],
    ),
    "assessment-remove": Write(Stale.GONE, effects=[stays(needs_consent=False)]),
    "case": edit(
        {"weight_kg": "81.5"},
        {"motivation": "Keen"},
        {"weight_kg": "90"},
        effects=[lapses({"component": "A knee"}), stays(UNCHANGED)],
    ),
    "day-exclude": Write(
        Stale.CONFLICTS,
        {"reason": "Ill"},
        {"reason": "Away"},
        prepare=valid_day,
        effects=[lapses(before_signing=valid_day)],
    ),
    "diary": edit(
        {"falls_past_year": "31"},
        {f"{DAY}-sore": "on"},
        {"falls_past_year": "42"},
        effects=[
            lapses({f"{DAY}-stumbles": "2"}),
            lapses({"falls_past_year": "0"}),
            stays(UNCHANGED),
        ],
    ),
    "correction-terrain": Write(
        Stale.ADDS, NOT_A_SLOPE, NOT_A_SLOPE | {"kind": "not_stairs"}, effects=[lapses()]
    ),
    "correction-time": Write(
        Stale.ADDS, IGNORED_DAY, IGNORED_DAY | {"kind": "not_worn"}, effects=[lapses()]
    ),
    "correction-undo": button("corrections", Stale.GONE, effects=[lapses()]),
    "seen-add": Write(Stale.ADDS, SEEN, SEEN | {"criterion": "most_barriers"}, effects=[lapses()]),
    "seen-remove": button("corrections", Stale.GONE, effects=[lapses()]),
    "day-include": button("report", effects=[lapses()]),
    "thresholds-apply": button(
        "report",
        prepare=other_thresholds,
        effects=[lapses(before_signing=other_thresholds), stays()],
    ),
    "sign": Write(
        Stale.CONFLICTS,
        {"level": "K2", "reason": "A"},
        {"level": "K3", "reason": "B"},
        effects=[stays({"level": "K3", "reason": "On reflection"})],
    ),
    "own-level": Write(
        Stale.ADDS, {"level": "K2"}, {"level": "K3"}, effects=[stays({"level": "K3"})]
    ),
    "calibration-add": Write(Stale.ADDS, effects=[stays({"prosthesis": "Blade"})]),
    "calibration": Write(
        Stale.CONFLICTS,
        {"upload": walk_upload()},
        effects=[stays(lambda record: {"upload": upload_of(course())}, before_signing=tapped)],
    ),
    "calibration-labels": edit(
        {"form-0-terrain": "grass"},
        {"form-2-terrain": "unstable"},
        {"form-0-terrain": "ramp_up"},
        effects=[stays(after_signing=fitted)],
    ),
    "calibration-retry": button("calibration", effects=[stays(after_signing=fitted)]),
    "calibration-remove": Write(Stale.GONE, effects=[stays(needs_consent=False)]),
    "sensor-check-add": Write(Stale.ADDS, {"file": walk_upload()}, effects=[stays(measured_walk)]),
    "sensor-check-remove": Write(
        Stale.GONE, effects=[stays(needs_consent=False, before_signing=checked)]
    ),
    "consent-record": Write(
        Stale.CONFLICTS,
        {"purposes": ["sharing"]},
        {"purposes": ["analysis"]},
        effects=[stays(needs_consent=False)],
    ),
    "consent-withdraw": Write(Stale.AGREES, effects=[stays(needs_consent=False)]),
    "consent-forms": edit({"sharing": "Mine"}, {"research": "Theirs"}, {"sharing": "Theirs"}),
    "export-request": button(
        "consent-history",
        prepare=lambda record: record.export.delete(),
        effects=[stays(needs_consent=False)],
    ),
    "export-close": button("exports", Stale.GONE, effects=[stays(needs_consent=False)]),
    "patient-erase": Write(
        Stale.GONE,
        {"reference": "E"},
        prepare=lambda it: it.patient.change(reference="E"),
        effects=[lapses({"reference": "N-001"}, needs_consent=False)],
    ),
    "people": Write(Stale.ADDS, invitation("a@example.org"), invitation("b@example.org")),
    "person": edit({"first_name": "Mine"}, {"roles": ["integrator"]}, {"first_name": "Theirs"}),
    "person-access": button("person", step="deactivate"),
    "clinic-settings": edit(
        {"name": "Mine"},
        {"units": "imperial"},
        {"name": "Theirs"},
        effects=[stays({"name": "Renamed", "units": "imperial"}, needs_consent=False)],
    ),
    "thresholds": edit(
        {"rest_s": "31"},
        {"min_valid_days": "4"},
        {"rest_s": "42"},
        effects=[stays({"min_valid_days": "4"}, needs_consent=False)],
    ),
    "retention": edit(
        {"raw_retention_days": "31"}, {"report_retention_days": "900"}, {"raw_retention_days": "42"}
    ),
    "installed-models": Write(Stale.ADDS, {"file": model_file()}),
    "use-model": button("installed-models"),
    "use-shipped-model": button(
        "installed-models",
        prepare=lambda it: it.model.change(in_use=True),
        effects=[stays(needs_consent=False)],
    ),
    "tokens": Write(Stale.ADDS, {"name": "Sync"}),
    "token-revoke": button("tokens"),
    "token-grant": button("tokens", prepare=integrator_s_token),
    "webhooks": Write(Stale.ADDS, webhook("mine"), webhook("theirs")),
    "webhook-remove": button("webhook", Stale.GONE),
    "delivery-resend": button("webhook"),
    "mfa_generate_recovery_codes": Write(
        Stale.ADDS, prepare=lambda it: [*map(set_up_app, it.clients)]
    ),
}

API_WRITES = {
    ("api-patients", "post"): ApiWrite({"reference": "A-1"}, effects=[stays(needs_consent=False)]),
    ("api-patient", "patch"): ApiWrite(
        {"name": "Mine"}, effects=[lapses({"name": "Corrected"}, needs_consent=False)]
    ),
    ("api-consents", "post"): ApiWrite(
        lambda it: {"patient": it.patient.id, "purposes": ["analysis"]},
        effects=[
            stays(
                lambda record: patient_of(record) | {"purposes": ["sharing"]}, needs_consent=False
            )
        ],
    ),
    ("api-consent-withdraw", "post"): ApiWrite(effects=[stays(needs_consent=False)]),
    ("api-periods", "post"): ApiWrite(patient_of, effects=[stays(needs_consent=False)]),
    ("api-period", "patch"): ApiWrite(
        {"sensor_height_m": 0.25},
        effects=[lapses({"last_date": "2025-03-08"}, needs_consent=False)],
    ),
    ("api-period", "delete"): ApiWrite(
        prepare=empty_period, effects=[stays(needs_consent=False, after_signing=empty_period)]
    ),
    ("api-period-split", "post"): ApiWrite(
        {"first_date": "2025-03-05"},
        prepare=three_days,
        effects=[lapses(before_signing=three_days)],
    ),
    ("api-period-legs", "post"): ApiWrite(
        other_leg_of, prepare=two_sensors, effects=[lapses(before_signing=two_sensors)]
    ),
    ("api-prostheses", "post"): ApiWrite(
        lambda record: {"patient": record.patient.id, "foot": "Blade"},
        effects=[stays(lambda it: patient_of(it) | {"foot": "Blade"}, needs_consent=False)],
    ),
    ("api-prosthesis", "patch"): ApiWrite(
        {"socket": "Mine"}, effects=[lapses({"socket": "Suction"}, needs_consent=False)]
    ),
    ("api-prosthesis", "delete"): ApiWrite(
        prepare=unused_prosthesis,
        effects=[stays(needs_consent=False, after_signing=unused_prosthesis)],
    ),
    ("api-period-retry", "post"): ApiWrite(effects=[stays()]),
    ("api-period-files", "post"): ApiWrite(
        lambda record: {"file": walk_upload(seed=1)},
        effects=[lapses(lambda record: {"file": walk_upload(start=NEXT_DAY)})],
    ),
    ("api-loans", "post"): ApiWrite(
        lambda it: {"period": it.period.id, "serial_number": "1", "due_on": "2099-01-01"},
        effects=[
            stays(lambda it: {"period": it.period.id, "serial_number": "2", "due_on": "2099-01-01"})
        ],
    ),
    ("api-loan", "patch"): ApiWrite({"due_on": "2099-01-01"}, effects=[stays(needs_consent=False)]),
    ("api-period-diary", "patch"): ApiWrite({"falls_past_year": 3}, effects=[lapses()]),
    ("api-period-corrections", "post"): ApiWrite(NOT_A_SLOPE, effects=[lapses()]),
    ("api-correction", "delete"): ApiWrite(effects=[lapses()]),
    ("api-period-seen", "post"): ApiWrite(SEEN, effects=[lapses()]),
    ("api-seen", "delete"): ApiWrite(effects=[lapses()]),
    ("api-sensor-checks", "post"): ApiWrite(
        lambda it: {"patient": it.patient.id, "file": walk_upload()},
        effects=[stays(lambda it: patient_of(it) | measured_walk(it))],
    ),
    ("api-sensor-check", "delete"): ApiWrite(
        effects=[stays(needs_consent=False, before_signing=checked)]
    ),
    ("api-file", "delete"): ApiWrite(effects=[lapses(needs_consent=False)]),
    ("api-file-confirm", "post"): ApiWrite(
        prepare=file_with(doubts=["It is another's."]),
        effects=[lapses(before_signing=doubtful_file)],
    ),
    ("api-file-answer", "post"): ApiWrite(
        {"rate_hz": 50},
        effects=[lapses({"start": "2025-03-06T09:00"}, before_signing=described_file)],
    ),
}

# Routes that take a POST or a form, but are no such write.
OTHERS = {
    "stores nothing but a line in the audit trail": {
        *("patients", "administration", "audit", "audit-export", "calibration-research"),
        *("outcomes", "outcomes-csv", "outcomes-preview"),
        *(f"fhir-{kind}-post-search" for kind in ("patient", "consent", "observation")),
        *("fhir-diagnosticreport-post-search", "fhir-unknown", "api-unknown"),
    },
    "tus checks each part's offset: test_tus.py": {
        "uploads",
        "upload",
        "api-uploads",
        "api-upload",
    },
    "is previewed first, and finds duplicates if repeated: patients/importing/": {
        "patient-import",
        "api-patient-import",
    },
    "has revisions of its own: calibration/test_walks.py": {"calibration-taps"},
    "is one's own choice: outcomes/test_own_levels.py": {"indications-hide"},
    "concerns one's own sign-in, which no colleague can edit: accounts/": {
        *("account_login", "account_logout", "account_reauthenticate", "account_change_password"),
        *("account_reset_password", "account_reset_password_from_key", "mfa_authenticate"),
        *("mfa_reauthenticate", "mfa_activate_totp", "mfa_deactivate_totp"),
        *("mfa_view_recovery_codes", "mfa_move_totp"),
        *("openid_connect_login", "openid_connect_callback"),
    },
}

# Those of OTHERS that are about a patient.
OTHER_EFFECTS = {
    "uploads": [BEGIN_UPLOAD],
    "upload": [LAST_PART, CANCEL_UPLOAD],
    "calibration-taps": [stays(TAPS)],
    ("api-uploads", "post"): [BEGIN_UPLOAD],
    ("api-upload", "patch"): [LAST_PART],
    ("api-upload", "delete"): [CANCEL_UPLOAD],
}

# Writes whose address names no patient, and that store nothing which a stored report rests on.
ABOUT_NO_REPORT = {
    *("people", "person", "person-access", "consent-forms", "retention"),
    *("installed-models", "use-model", "tokens", "token-revoke", "token-grant"),
    *("webhooks", "webhook-remove", "delivery-resend", "mfa_generate_recovery_codes"),
}
