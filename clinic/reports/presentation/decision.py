"""The clinician's decision, and the details for the payer. What is empty is left out."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from clinic.reports.content import CaseDetails, ReportContent, Signature
from clinic.reports.presentation import formats, wording
from clinic.reports.presentation.blocks import Figure, given


@dataclass(frozen=True)
class Decision:
    levels: Sequence[Figure]  # the current one, if it was stated, and then the one signed
    reason: str
    signer: str  # with credentials and registration number
    signed_on: str


def decision_of(signature: Signature) -> Decision:
    levels = {_("Signed level"): signature.level}
    if signature.current_level:
        levels = {_("Current level"): signature.current_level, _("Expected level"): signature.level}
    moment = signature.signed_at
    return Decision(
        levels=[Figure(label, key, str(wording.LEVELS[key])) for label, key in levels.items()],
        reason=signature.reason,
        signer=signer_in_full(signature),
        signed_on=_("%(date)s, %(time)s (version %(version)d)")
        % {
            "date": formats.date(moment.date()),
            "time": formats.clock(moment.time()),
            "version": signature.version,
        },
    )


def signer_in_full(signature: Signature) -> str:
    number = signature.registration_number
    registration = number and _("registration number %(number)s") % {"number": number}
    return ", ".join(filter(None, [signature.signer, signature.credentials, registration]))


def request_facts(case: CaseDetails) -> list[Figure]:
    return given(
        {
            _("Component requested"): case.component,
            _("Component code"): case.component_code,
            _("Why a simpler one will not do"): case.why_not_simpler,
            _("Prescriber"): case.prescriber,
        }
    )


def background_facts(content: ReportContent) -> list[Figure]:
    case = content.case
    history = [case.amputation_date, case.amputation_cause]
    return given(
        {
            _("Amputated"): " · ".join(filter(None, history)),
            _("Weight"): formats.weight(case.weight_kg, content.units) if case.weight_kg else "",
            _("Other conditions"): case.conditions,
            _("Motivation"): case.motivation,
            _("Work and leisure"): case.work_and_leisure,
        }
    )
