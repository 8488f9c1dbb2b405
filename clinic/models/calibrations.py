"""A calibration walk, from the first tap to the personal model that it taught."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analytics.personal import Episode, Tap
from analytics.results import CalibrationCheck, Versions
from clinic.models.base import Record
from clinic.models.files import SensorFile
from clinic.models.patients import Patient
from clinic.models.prostheses import OnProsthesis
from clinic.models.worded import Worded


class CalibrationWalk(Record, OnProsthesis, Worded):
    class Status(models.TextChoices):
        OPEN = "open", _("Not finished")
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Fitting")
        TO_CHECK = "to_check", _("Labels need checking")
        FITTED = "fitted", _("Fitted")
        FAILED = "failed", _("Needs attention")

    BUSY = (Status.QUEUED, Status.RUNNING)
    WORDED_FIELDS = ("message",)

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="calibration_walks")
    status = models.CharField(max_length=16, choices=Status, default=Status.OPEN)
    message = models.TextField(blank=True)

    # The phone sends all its taps each time, so the highest revision is the whole truth.
    taps_json = models.JSONField(default=list)
    taps_revision = models.PositiveIntegerField(default=0)
    first_tap_ms = models.PositiveBigIntegerField(default=0)  # the phone's clock, for resuming

    # The walk is sought in one of these two. Once it is cut out, neither is needed.
    upload = models.FileField(max_length=255, blank=True)
    source = models.ForeignKey(SensorFile, models.SET_NULL, null=True, related_name="+")
    signal = models.FileField(max_length=255, blank=True)  # analytics' Excerpt
    labels_json = models.JSONField(default=list)  # on the signal's clock
    simulated = models.BooleanField(default=False)

    model = models.FileField(max_length=255, blank=True)
    check_json = models.JSONField(null=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return str(self.id)

    def get_absolute_url(self) -> str:
        return reverse("calibration", args=[self.id])

    @property
    def folder(self) -> str:
        return f"{self.patient.folder}/calibrations/{self.id}"

    @property
    def taps(self) -> list[Tap]:
        return [Tap.model_validate(tap) for tap in self.taps_json]

    @property
    def labels(self) -> list[Episode]:
        return [Episode.model_validate(episode) for episode in self.labels_json]

    @property
    def outcome(self) -> CalibrationCheck | None:
        return CalibrationCheck.model_validate(self.check_json) if self.check_json else None

    @property
    def is_busy(self) -> bool:
        return self.status in self.BUSY

    @property
    def can_be_fitted(self) -> bool:
        return bool(self.upload or self.source_id or self.signal)

    @property
    def is_in_use(self) -> bool:
        """Whether any period's result was made with this walk's model."""
        if not (self.model and self.prosthesis):
            return False
        later = self.prosthesis.calibrationwalk_set.filter(created_at__gt=self.created_at)
        if any(it.check_json == self.check_json for it in later):
            return False  # a result knows its walk only by the check
        periods = self.prosthesis.period_set.filter(result__isnull=False)
        for stored in periods.values_list("result__findings_json__versions", flat=True):
            versions = Versions.model_validate(stored)
            is_personal = versions.is_terrain_personal or versions.is_aid_personal
            if is_personal and versions.calibration == self.outcome:
                return True
        return False

    @property
    def awaits_reports(self) -> bool:
        """Whether a period on its prosthesis is being analysed, and so may yet use its model."""
        periods = self.prosthesis.period_set.all() if self.prosthesis else ()
        return any(period.is_busy for period in periods)

    def is_for(self, row: OnProsthesis) -> bool:
        return self.prosthesis_id is not None and self.prosthesis_id == row.prosthesis_id
