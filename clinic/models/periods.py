"""A monitoring period: the days for which a patient had a sensor."""

from typing import Self

from django.apps import apps
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analytics.gait import SENSOR_HEIGHT_RANGE_M
from clinic.models.base import Record, validate_year
from clinic.models.patients import Patient
from clinic.models.prostheses import OnProsthesis
from clinic.models.users import User

MIN_HEIGHT_M, MAX_HEIGHT_M = SENSOR_HEIGHT_RANGE_M


class PeriodQuerySet(models.QuerySet["Period"]):
    def with_result(self) -> Self:
        """For lists, which show a result's level and dates but need none of its bulk."""
        reports = apps.get_model("clinic.SignedReport").objects.filter(period=models.OuterRef("pk"))
        periods = self.annotate(last_signed_level=models.Subquery(reports.values("level")[:1]))
        return periods.select_related("result", "prosthesis").defer(
            "result__summary_json", "result__findings_json"
        )


class Period(Record, OnProsthesis):
    class Status(models.TextChoices):
        EMPTY = "empty", _("Waiting for files")
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Analysing")
        READY = "ready", _("Report ready")
        FAILED = "failed", _("Needs attention")

    class Placement(models.TextChoices):
        SHANK = "shank", _("Prosthetic shank")
        THIGH = "thigh", _("Thigh")

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="periods")
    first_date = models.DateField(
        _("first day"),
        null=True,
        blank=True,
        validators=[validate_year],
        help_text=_("Leave the dates empty to take them from the files."),
    )
    last_date = models.DateField(_("last day"), null=True, blank=True, validators=[validate_year])
    placement = models.CharField(
        _("sensor worn on"),
        max_length=8,
        choices=Placement,
        default=Placement.SHANK,
        help_text=_("A sensor on the thigh gives only steps, cadence, sitting and stairs."),
    )
    sensor_height_m = models.FloatField(
        _("sensor height, in metres"),
        null=True,
        blank=True,
        validators=[MinValueValidator(MIN_HEIGHT_M), MaxValueValidator(MAX_HEIGHT_M)],
        help_text=_(
            "From the ankle to the sensor. It refines distance and speed; left empty, it comes "
            "from a sensor check on this prosthesis, or is taken to be 0.15 m (6 inches)."
        ),
    )
    clinician = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("responsible clinician"),
    )
    # The clinic's, copied at the first result so that new ones never reach a report unasked.
    thresholds = models.JSONField(null=True, blank=True, editable=False)
    # The dates spent on another prosthesis, by the id of the period that recorded them.
    other_leg_days = models.JSONField(default=dict, blank=True, editable=False)
    # These follow from the period's jobs, files and result; stored so that lists can filter.
    status = models.CharField(max_length=16, choices=Status, default=Status.EMPTY, editable=False)
    needs_attention = models.BooleanField(default=False, editable=False)
    awaits_signature = models.BooleanField(default=False, editable=False)

    objects = PeriodQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(last_date__gte=models.F("first_date")),
                name="period_ends_after_it_starts",
                violation_error_message=_("The last day comes before the first."),
            )
        ]
        indexes = [
            models.Index(fields=["status", "updated_at"]),
            models.Index(fields=["created_at", "id"]),
            models.Index(
                fields=["updated_at"],
                condition=models.Q(needs_attention=True),
                name="periods_needing_attention",
            ),
            models.Index(
                fields=["updated_at"],
                condition=models.Q(awaits_signature=True),
                name="periods_awaiting_signature",
            ),
        ]

    def __str__(self) -> str:
        return str(self.id)

    def get_absolute_url(self) -> str:
        return reverse("period", args=[self.id])

    @property
    def folder(self) -> str:
        return f"{self.patient.folder}/periods/{self.id}"

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)
