"""Signing a component trial, which freezes it with its PDF."""

from collections.abc import Sequence
from itertools import pairwise
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from clinic import audit
from clinic.analysis.file_states import obstacle_to_signing
from clinic.common.locks import lock_patient
from clinic.consent_rule import require_consent
from clinic.models.consent import Purpose
from clinic.models.patients import Patient
from clinic.models.trials import SignedTrial
from clinic.models.users import User
from clinic.reports.signed_pdfs import freeze, intact_pdf
from clinic.reports.signing import digest_of, repeats, require_signer, signature_by
from clinic.reports.trials.content import MAX_STAGES, TrialContent
from clinic.reports.trials.presentation import present_trial
from clinic.reports.trials.stages import Candidate, candidates_of, trial_content


@transaction.atomic
def sign_trial(
    user: User,
    patient: Patient,
    stage_ids: Sequence[UUID],
    component: str,
    conclusion: str,
    revision: str = "",
    **signer: str,
) -> SignedTrial:
    """`revision` is the digest of the trial which the signer read. `signer` is of `Signature`."""
    require_signer(user, patient)
    patient = lock_patient(patient.id)
    require_consent(patient, Purpose.ANALYSIS)
    chosen = _find(patient, stage_ids)
    if chosen is None:
        raise ValidationError(_("One of these assessments has been removed. Choose again."))
    if obstacle := obstacle_to_trial(chosen):
        raise ValidationError(obstacle)
    content = trial_content(patient, chosen)
    if revision and revision != digest_of(content):
        raise ValidationError(_("The trial has changed since you opened it. Read it again first."))
    last = versions_of(patient, stage_ids).first()
    version = last.version + 1 if last else 1
    signature = signature_by(user, version, level="", reason=conclusion, **signer)
    is_repeat = last and last.component == component and repeats(last, user, signature)
    if last and is_repeat and says_the_same(last.content, content) and intact_pdf(last):
        return last  # a second click on the button
    trial = SignedTrial(
        patient=patient,
        baseline=stage_ids[0],
        follow_up=stage_ids[1],
        version=version,
        component=component,
        conclusion=conclusion,
        signed_by=user,
    )
    trial.clean_fields(exclude=["content_json", "pdf"])
    freeze(trial, content.model_copy(update={"component": component, "signature": signature}))
    audit.record(user, "trial.signed", patient=patient, target=trial, version=trial.version)
    return trial


def obstacle_to_trial(chosen: Sequence[Candidate]) -> str:
    """Why these cannot be signed as a trial; empty if they can."""
    if not 2 <= len({candidate.id for candidate in chosen}) == len(chosen) <= MAX_STAGES:
        return _("A trial needs two or three different assessments.")
    if any(first.date > second.date for first, second in pairwise(chosen)):
        return _("To sign a trial, put its assessments in order of time.")
    for candidate in chosen:
        if candidate.period and (obstacle := obstacle_to_signing(candidate.period)):
            return f"{candidate}: {obstacle}"
    return ""


def versions_of(patient: Patient, stage_ids: Sequence[UUID]) -> QuerySet[SignedTrial]:
    """The signed trials that begin as this one does, the latest first."""
    trials = patient.signed_trials.filter(baseline=stage_ids[0], follow_up=stage_ids[1])
    return trials.order_by("-version")


def has_changed(trial: SignedTrial) -> bool:
    """Whether its assessments now say something else, or are gone."""
    chosen = _find(trial.patient, [stage.id for stage in trial.content.stages])
    return not (chosen and says_the_same(trial.content, trial_content(trial.patient, chosen)))


def says_the_same(signed: TrialContent, present: TrialContent) -> bool:
    """Compare what the two would print, so that nothing which a trial leaves out can lapse it."""
    manner = present.model_dump(include={"language", "units", "format_version"})
    signed = signed.model_copy(update=manner)
    then, now = present_trial(signed), present_trial(present)
    return (then.patient, then.columns, then.groups) == (now.patient, now.columns, now.groups)


def _find(patient: Patient, stage_ids: Sequence[UUID]) -> list[Candidate] | None:
    known = {candidate.id: candidate for candidate in candidates_of(patient)}
    return [known[id] for id in stage_ids] if known.keys() >= set(stage_ids) else None
