"""Everything that goes into a component trial, which is also what signing freezes."""

import datetime as dt
from uuid import UUID

from analytics.core import Document
from clinic.reports.content import (
    ClinicalAssessment,
    Letterhead,
    PatientDetails,
    ReportContent,
    Signature,
    Units,
)

FORMAT_VERSION = 2
MAX_STAGES = 3


class Stage(Document):
    """One of the assessments: a period's report, the clinic's scores, or both."""

    id: UUID
    """The period's id; without a period, the assessment's."""
    date: dt.date
    """The day that gives it its place in time."""
    prosthesis: str = ""
    assessment: ClinicalAssessment = ClinicalAssessment()
    report: ReportContent | None = None
    """As its page shows it, and with its signature while that is current."""
    lapsed_level: str = ""
    """The level that was last signed, if the report has changed since."""

    @property
    def is_dated(self) -> bool:
        """False where `date` is only the day on which an undated recording was added."""
        return self.report is None or self.report.summary.days[0].date is not None


class TrialContent(Document):
    format_version: int = FORMAT_VERSION
    clinic: str = ""
    letterhead: Letterhead = Letterhead()
    patient: PatientDetails = PatientDetails()
    stages: tuple[Stage, ...]
    """The baseline first."""
    component: str = ""
    signature: Signature | None = None
    """Its `reason` is the conclusion. It has no level: levels are signed on reports."""
    language: str = "en-gb"
    units: Units = "metric"

    @property
    def is_first_format(self) -> bool:
        """Such a trial is shown as it was signed, with its differences taken before rounding."""
        return self.format_version == 1

    @property
    def simulated(self) -> bool:
        return any(stage.report.summary.simulated for stage in self.stages if stage.report)
