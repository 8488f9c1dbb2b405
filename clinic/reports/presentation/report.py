"""A whole report in words and chart data. The page and the PDF draw from this alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from django.utils import translation

from clinic.reports.content import ReportContent
from clinic.reports.presentation import clinical, decision, diary, limits, wording
from clinic.reports.presentation.blocks import Figure, Section, Table
from clinic.reports.presentation.criteria import (
    CriterionRow,
    criterion_rows,
    grid_key,
    how_criteria_are_judged,
)
from clinic.reports.presentation.day_pictures import DayPictures, day_pictures
from clinic.reports.presentation.decision import Decision
from clinic.reports.presentation.formats import Distances
from clinic.reports.presentation.goals import goal_facts
from clinic.reports.presentation.remembering import remembering_words
from clinic.reports.presentation.sections import (
    aid,
    cadence,
    days,
    method,
    steps,
    terrain,
    walks,
    wear,
)
from clinic.reports.presentation.verdict import Verdict, give_verdict


@dataclass(frozen=True)
class Report:
    dates: str
    simulated: str  # the mark for every page; empty for a real recording
    patient: Sequence[Figure]
    decision: Decision | None  # None until signed
    request: Sequence[Figure]
    background: Sequence[Figure]
    verdict: Verdict
    key_figures: Sequence[Figure]
    no_ground: str
    validation: str
    criteria: Sequence[CriterionRow]
    criteria_key: Mapping[str, str]
    criteria_note: str
    pictures: DayPictures
    corrections: Table | None
    diary: Table | None
    clinic_scores: Sequence[Figure]
    clinic_notes: Sequence[Figure]
    steps: Section
    cadence: Section
    walks: Section
    terrain: Section
    terrain_apart: Section  # with grass, uneven and unstable ground each on its own
    offers_terrain_apart: bool
    aid: Section | None  # None where it is left out
    wear: Section
    days: Section
    posture: Section
    method: Section

    @property
    def sections(self) -> list[Section]:
        """The appendix, in its order."""
        measures = [self.steps, self.cadence, self.walks, self.terrain, self.aid, self.wear]
        return [*filter(None, measures), self.days, self.method, self.posture]


def present(content: ReportContent, *, as_document: bool = False) -> Report:
    """All that a clinician works with; or, `as_document`, only what may leave the clinic.

    A document leaves out a second-hand reference and, unless its signer includes them, the aid
    estimate and unanswered possible falls.
    """
    summary, signature, distances = content.summary, content.signature, Distances(content.units)
    with_aid = not as_document or bool(signature and signature.includes_aid_estimate)
    with_falls = not as_document or bool(signature and signature.includes_possible_falls)
    with translation.override(content.language), remembering_words():
        seen = diary.seen_in_clinic(content)
        criteria = [
            replace(row, seen_in_clinic=seen.get(row.id, ""))
            for row in criterion_rows(summary, distances)
        ]
        judged = how_criteria_are_judged(summary.rules.thresholds)
        return Report(
            dates=clinical.period_dates(summary),
            simulated=str(wording.SIMULATED) if summary.simulated else "",
            patient=clinical.patient_facts(content.patient),
            decision=decision.decision_of(signature) if signature else None,
            request=decision.request_facts(content.case),
            background=decision.background_facts(content),
            verdict=give_verdict(
                content, criteria, wear.possible_falls(content) if with_falls else []
            ),
            key_figures=_key_figures(content, distances),
            no_ground=str(limits.NO_GROUND),
            validation=str(limits.VALIDATION),
            criteria=criteria,
            criteria_key={
                cell: meaning
                for cell, meaning in grid_key().items()
                if any(cell in row.cells for row in criteria)
            },
            criteria_note=f"{judged} {limits.OWN_CRITERIA}",
            pictures=day_pictures(content),
            corrections=diary.corrections_table(summary),
            diary=diary.diary_table(content.diary),
            clinic_scores=clinical.clinic_scores(content.assessment, distances, content.last_time),
            clinic_notes=[*goal_facts(content), *clinical.clinic_notes(content.assessment)],
            steps=steps.steps_section(content, with_reference=not as_document),
            cadence=cadence.cadence_section(summary),
            walks=walks.walks_section(summary, content.assessment, distances),
            terrain=terrain.terrain_section(summary, rough_apart=False),
            terrain_apart=terrain.terrain_section(summary, rough_apart=True),
            offers_terrain_apart=terrain.tells_rough_ground_apart(summary),
            aid=aid.aid_section(summary, content.patient.aid) if with_aid else None,
            wear=wear.wear_section(summary),
            days=days.days_section(summary, distances, with_aid),
            posture=wear.posture_section(summary),
            method=method.method_section(summary, distances),
        )


def _key_figures(content: ReportContent, distances: Distances) -> list[Figure]:
    summary, average = content.summary, content.summary.average_day
    daily = [walks.daily_distance(summary, distances), wear.active_time(average)] if average else []
    falls = diary.falls_figure(content.diary)
    return [
        steps.average_steps(summary),
        *daily,
        walks.longest_walk(summary, distances),
        cadence.varied_cadence(summary),
        *([falls] if falls else []),
    ]
