import uuid

import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import clinic.models.base
import clinic.models.clinics


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Clinic",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "timezone",
                    models.CharField(
                        default="UTC",
                        max_length=64,
                        validators=[clinic.models.base.validate_timezone],
                        verbose_name="time zone",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=clinic.models.clinics.languages,
                        default="en-gb",
                        max_length=16,
                        verbose_name="language and dates",
                    ),
                ),
                (
                    "units",
                    models.CharField(
                        choices=[
                            ("metric", "Metres and kilometres"),
                            ("imperial", "Feet and miles"),
                        ],
                        default="metric",
                        max_length=16,
                        verbose_name="distances",
                    ),
                ),
                (
                    "paper",
                    models.CharField(
                        choices=[("a4", "A4"), ("letter", "Letter")],
                        default="a4",
                        max_length=16,
                        verbose_name="paper size",
                    ),
                ),
                ("thresholds", models.JSONField(blank=True, default=dict)),
                (
                    "requires_authenticator",
                    models.BooleanField(
                        default=False, verbose_name="everyone must use an authenticator app"
                    ),
                ),
                (
                    "raw_retention_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="days to keep raw files",
                    ),
                ),
                (
                    "report_retention_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="days to keep reports",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "event",
                    models.CharField(
                        choices=[
                            ("report.ready", "Report ready"),
                            ("report.signed", "Report signed"),
                            ("analysis.failed", "Analysis failed"),
                            ("consent.withdrawn", "Consent withdrawn"),
                        ],
                        max_length=32,
                    ),
                ),
                ("ids", models.JSONField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting"),
                            ("delivered", "Delivered"),
                            ("failed", "Given up"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="pending",
                        max_length=16,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("due_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("is_prosthetist", models.BooleanField(default=False, verbose_name="prosthetist")),
                (
                    "is_administrator",
                    models.BooleanField(default=False, verbose_name="administrator"),
                ),
                ("is_integrator", models.BooleanField(default=False, verbose_name="integrator")),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="users",
                        to="clinic.clinic",
                    ),
                ),
            ],
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ColumnMemory",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("signature", models.CharField(max_length=64)),
                ("read_options", models.JSONField()),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="clinic.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ConsentForm",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("version", models.PositiveIntegerField()),
                ("introduction", models.TextField(max_length=10000, verbose_name="introduction")),
                (
                    "analysis",
                    models.TextField(
                        max_length=2000, verbose_name="what agreeing to analysis means"
                    ),
                ),
                (
                    "sharing",
                    models.TextField(
                        max_length=2000, verbose_name="what agreeing to sharing means"
                    ),
                ),
                (
                    "research",
                    models.TextField(
                        max_length=2000, verbose_name="what agreeing to research means"
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="consent_forms",
                        to="clinic.clinic",
                    ),
                ),
            ],
            options={
                "ordering": ["-version"],
            },
        ),
        migrations.CreateModel(
            name="Attempt",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("outcome", models.CharField(max_length=200)),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="log",
                        to="clinic.delivery",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Erasure",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("was_shared", models.BooleanField()),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="erasures",
                        to="clinic.clinic",
                    ),
                ),
                (
                    "erased_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="InstalledModel",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("content", models.FileField(max_length=255, upload_to="")),
                ("terrain_version", models.CharField(max_length=64)),
                ("aid_version", models.CharField(max_length=64)),
                ("in_use", models.BooleanField(default=False)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="installed_models",
                        to="clinic.clinic",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Patient",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "reference",
                    models.CharField(
                        help_text="The clinic's own number for this patient.",
                        max_length=64,
                        verbose_name="record number",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "date_of_birth",
                    models.DateField(blank=True, null=True, verbose_name="date of birth"),
                ),
                (
                    "amputation_level",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("ankle_disarticulation", "Ankle disarticulation"),
                            ("transtibial", "Transtibial"),
                            ("knee_disarticulation", "Knee disarticulation"),
                            ("transfemoral", "Transfemoral"),
                            ("hip_disarticulation", "Hip disarticulation"),
                        ],
                        max_length=32,
                        verbose_name="amputation level",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("left", "Left"), ("right", "Right"), ("both", "Both")],
                        max_length=8,
                        verbose_name="side",
                    ),
                ),
                (
                    "prosthesis",
                    models.CharField(
                        blank=True,
                        help_text="The foot and knee in use.",
                        max_length=200,
                        verbose_name="prosthesis",
                    ),
                ),
                (
                    "aid",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "None"),
                            ("stick", "One stick or crutch"),
                            ("two_sticks", "Two sticks or crutches"),
                            ("frame", "Frame or rollator"),
                        ],
                        max_length=16,
                        verbose_name="usual walking aid",
                    ),
                ),
                (
                    "timezone",
                    models.CharField(
                        help_text="Where the patient lives: it decides when each day begins.",
                        max_length=64,
                        validators=[clinic.models.base.validate_timezone],
                        verbose_name="time zone",
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="patients",
                        to="clinic.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="IdempotencyKey",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("key_digest", models.CharField(max_length=64)),
                ("request_digest", models.CharField(max_length=64)),
                ("created_id", models.UUIDField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="clinic.patient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ExportRequest",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "closed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="export_requests",
                        to="clinic.patient",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.AddField(
            model_name="delivery",
            name="patient",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="clinic.patient"
            ),
        ),
        migrations.CreateModel(
            name="Deletion",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[("period", "Period"), ("file", "File"), ("report", "Report")],
                        max_length=8,
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="clinic.patient",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Consent",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("analysis", models.BooleanField(default=False)),
                ("sharing", models.BooleanField(default=False)),
                ("research", models.BooleanField(default=False)),
                (
                    "given_by",
                    models.CharField(
                        choices=[
                            ("patient", "The patient"),
                            ("representative", "A representative"),
                        ],
                        default="patient",
                        max_length=16,
                        verbose_name="given by",
                    ),
                ),
                (
                    "representative",
                    models.CharField(
                        blank=True,
                        help_text="Their name, and their relation to the patient.",
                        max_length=200,
                        verbose_name="representative",
                    ),
                ),
                ("given_on", models.DateField(verbose_name="date")),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="valid until")),
                ("expires_at", models.DateTimeField(editable=False, null=True)),
                ("scan", models.FileField(blank=True, max_length=255, upload_to="")),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="replacement",
                        to="clinic.consent",
                    ),
                ),
                (
                    "taken_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "form",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="consents",
                        to="clinic.consentform",
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="consents",
                        to="clinic.patient",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="AuditEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("action", models.CharField(max_length=64)),
                ("target", models.CharField(blank=True, max_length=128)),
                (
                    "detail",
                    models.JSONField(
                        default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[("page", "Page"), ("api", "API"), ("system", "System")],
                        default="system",
                        max_length=8,
                    ),
                ),
                ("route", models.CharField(blank=True, max_length=128)),
                ("address", models.CharField(blank=True, max_length=45)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="audit_events",
                        to="clinic.clinic",
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="audit_events",
                        to="clinic.patient",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Period",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "first_date",
                    models.DateField(
                        blank=True,
                        help_text="Leave the dates empty to take them from the files.",
                        null=True,
                        verbose_name="first day",
                    ),
                ),
                ("last_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "prosthesis",
                    models.CharField(
                        blank=True,
                        help_text="The foot and knee worn in this period.",
                        max_length=200,
                        verbose_name="prosthesis",
                    ),
                ),
                (
                    "placement",
                    models.CharField(
                        choices=[("shank", "Prosthetic shank"), ("thigh", "Thigh")],
                        default="shank",
                        help_text="A sensor on the thigh gives only steps, cadence, sitting and stairs.",
                        max_length=8,
                        verbose_name="sensor worn on",
                    ),
                ),
                (
                    "sensor_height_m",
                    models.FloatField(
                        blank=True,
                        help_text="From the ankle to the sensor. It refines distance and speed; left empty, the sensor is taken to be at mid-shank.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.02),
                            django.core.validators.MaxValueValidator(0.5),
                        ],
                        verbose_name="sensor height, in metres",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("empty", "Waiting for files"),
                            ("queued", "Queued"),
                            ("running", "Analysing"),
                            ("ready", "Report ready"),
                            ("failed", "Needs attention"),
                        ],
                        default="empty",
                        editable=False,
                        max_length=16,
                    ),
                ),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="periods",
                        to="clinic.patient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ExcludedDay",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("date", models.DateField(blank=True, null=True)),
                ("number", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "reason",
                    models.CharField(
                        help_text="Such as a fall, illness or a day in the post.",
                        max_length=200,
                        verbose_name="reason",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="excluded_days",
                        to="clinic.period",
                    ),
                ),
            ],
            options={
                "ordering": ["date", "number"],
            },
        ),
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "current_level",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("K0", "K0"),
                            ("K1", "K1"),
                            ("K2", "K2"),
                            ("K3", "K3"),
                            ("K4", "K4"),
                        ],
                        max_length=2,
                        verbose_name="current K level",
                    ),
                ),
                (
                    "amp_pro",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(47),
                        ],
                        verbose_name="AMPPRO, 0 to 47",
                    ),
                ),
                (
                    "amp_no_pro",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(43),
                        ],
                        verbose_name="AMPnoPRO, 0 to 43",
                    ),
                ),
                (
                    "plus_m_t_score",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="PLUS-M T-score",
                    ),
                ),
                (
                    "timed_up_and_go_s",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="Timed Up and Go, in seconds",
                    ),
                ),
                (
                    "two_minute_walk_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="2-minute walk, in metres",
                    ),
                ),
                (
                    "six_minute_walk_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1500),
                        ],
                        verbose_name="6-minute walk, in metres",
                    ),
                ),
                ("sigam", models.CharField(blank=True, max_length=8, verbose_name="SIGAM grade")),
                (
                    "socket_comfort",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="socket comfort, 0 to 10",
                    ),
                ),
                ("goals", models.TextField(blank=True, max_length=4000, verbose_name="goals")),
                ("notes", models.TextField(blank=True, max_length=4000, verbose_name="notes")),
                (
                    "period",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assessment",
                        to="clinic.period",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("folder", models.CharField(max_length=255)),
                ("findings_json", models.JSONField()),
                ("summary_json", models.JSONField()),
                ("indicated_level", models.CharField(blank=True, max_length=8)),
                ("first_date", models.DateField(null=True)),
                ("last_date", models.DateField(null=True)),
                ("simulated", models.BooleanField()),
                (
                    "period",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="result",
                        to="clinic.period",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Day",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("date", models.DateField(null=True)),
                ("measures", models.JSONField()),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="days",
                        to="clinic.result",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="SensorFile",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("sha256", models.CharField(blank=True, db_index=True, max_length=64)),
                ("verified_at", models.DateTimeField(blank=True, null=True)),
                ("is_damaged", models.BooleanField(default=False)),
                ("name", models.CharField(max_length=255)),
                ("size_bytes", models.PositiveBigIntegerField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("uploading", "Upload unfinished"),
                            ("waiting", "Being read"),
                            ("needs_answer", "Needs an answer"),
                            ("needs_confirming", "Needs confirming"),
                            ("read", "Read"),
                            ("failed", "Not used"),
                        ],
                        max_length=16,
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("parts", models.JSONField(default=list)),
                ("received_bytes", models.PositiveBigIntegerField(default=0)),
                ("content", models.FileField(blank=True, max_length=255, upload_to="")),
                ("read_options", models.JSONField(default=dict)),
                ("read_as_remembered", models.BooleanField(default=False)),
                ("ask_afresh", models.BooleanField(default=False)),
                ("question", models.JSONField(null=True)),
                ("problem", models.TextField(blank=True)),
                ("recordings", models.JSONField(default=list)),
                ("extraction_folder", models.CharField(blank=True, max_length=255)),
                ("doubts", models.JSONField(default=list)),
                ("hold_if_doubtful", models.BooleanField(default=True)),
                ("confirmed_at", models.DateTimeField(null=True)),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="clinic.period",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[("read", "Read a file"), ("combine", "Analyse the period")],
                        max_length=16,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("errored", "Errored"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("progress", models.FloatField(default=0)),
                ("message", models.TextField(blank=True)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="clinic.period",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="clinic.sensorfile",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.CreateModel(
            name="CalibrationWalk",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "prosthesis",
                    models.CharField(
                        help_text="The model serves only the periods that name this same foot and knee.",
                        max_length=200,
                        verbose_name="prosthesis",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Not finished"),
                            ("queued", "Queued"),
                            ("running", "Fitting"),
                            ("to_check", "Labels need checking"),
                            ("fitted", "Fitted"),
                            ("failed", "Needs attention"),
                        ],
                        default="open",
                        max_length=16,
                    ),
                ),
                ("message", models.TextField(blank=True)),
                ("taps_json", models.JSONField(default=list)),
                ("taps_revision", models.PositiveIntegerField(default=0)),
                ("first_tap_ms", models.PositiveBigIntegerField(default=0)),
                ("upload", models.FileField(blank=True, max_length=255, upload_to="")),
                ("signal", models.FileField(blank=True, max_length=255, upload_to="")),
                ("labels_json", models.JSONField(default=list)),
                ("simulated", models.BooleanField(default=False)),
                ("model", models.FileField(blank=True, max_length=255, upload_to="")),
                ("check_json", models.JSONField(null=True)),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("times_cut_off", models.PositiveSmallIntegerField(default=0)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                (
                    "patient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="calibration_walks",
                        to="clinic.patient",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="clinic.sensorfile",
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="SignedReport",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("sha256", models.CharField(blank=True, db_index=True, max_length=64)),
                ("verified_at", models.DateTimeField(blank=True, null=True)),
                ("is_damaged", models.BooleanField(default=False)),
                ("version", models.PositiveIntegerField()),
                (
                    "level",
                    models.CharField(
                        choices=[
                            ("K0", "K0"),
                            ("K1", "K1"),
                            ("K2", "K2"),
                            ("K3", "K3"),
                            ("K4", "K4"),
                        ],
                        max_length=2,
                        verbose_name="K level",
                    ),
                ),
                ("indicated_level", models.CharField(blank=True, max_length=8)),
                ("reason", models.TextField(blank=True, max_length=4000, verbose_name="reason")),
                ("revision", models.DateTimeField()),
                ("content_json", models.JSONField()),
                ("pdf", models.FileField(max_length=255, upload_to="")),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="signed_reports",
                        to="clinic.period",
                    ),
                ),
                (
                    "signed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-version"],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "scope",
                    models.CharField(
                        choices=[("read", "Read only"), ("write", "Read and write")],
                        max_length=8,
                        verbose_name="access",
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("last_characters", models.CharField(max_length=4)),
                ("write_granted", models.BooleanField(default=False)),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                ("last_used_at", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Walk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("day_number", models.PositiveIntegerField()),
                ("measures", models.JSONField()),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="walks",
                        to="clinic.result",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Webhook",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("url", models.CharField(max_length=500, verbose_name="address")),
                ("events", models.JSONField()),
                ("secret", models.CharField(max_length=64)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="webhooks",
                        to="clinic.clinic",
                    ),
                ),
            ],
            options={
                "ordering": ["created_at"],
            },
        ),
        migrations.AddField(
            model_name="delivery",
            name="webhook",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="deliveries",
                to="clinic.webhook",
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("email"),
                condition=models.Q(("email", ""), _negated=True),
                name="one_account_an_address",
            ),
        ),
        migrations.AddConstraint(
            model_name="columnmemory",
            constraint=models.UniqueConstraint(
                fields=("clinic", "signature"), name="one_memory_a_header"
            ),
        ),
        migrations.AddConstraint(
            model_name="consentform",
            constraint=models.UniqueConstraint(
                fields=("clinic", "version"), name="one_form_a_version"
            ),
        ),
        migrations.AddConstraint(
            model_name="installedmodel",
            constraint=models.UniqueConstraint(
                condition=models.Q(("in_use", True)), fields=("clinic",), name="one_model_in_use"
            ),
        ),
        migrations.AddIndex(
            model_name="patient",
            index=models.Index(
                fields=["clinic", "updated_at"], name="clinic_pati_clinic__362ee1_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="patient",
            index=models.Index(
                fields=["clinic", "created_at", "id"], name="clinic_pati_clinic__c68c52_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="patient",
            constraint=models.UniqueConstraint(
                fields=("clinic", "reference"), name="one_patient_a_reference"
            ),
        ),
        migrations.AddIndex(
            model_name="idempotencykey",
            index=models.Index(fields=["created_at"], name="clinic_idem_created_1c7388_idx"),
        ),
        migrations.AddConstraint(
            model_name="idempotencykey",
            constraint=models.UniqueConstraint(
                fields=("user", "key_digest"), name="one_request_a_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="exportrequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("closed_by", None)), fields=("patient",), name="one_open_export"
            ),
        ),
        migrations.AddIndex(
            model_name="consent",
            index=models.Index(fields=["expires_at"], name="clinic_cons_expires_b78397_idx"),
        ),
        migrations.AddIndex(
            model_name="consent",
            index=models.Index(fields=["created_at", "id"], name="clinic_cons_created_052571_idx"),
        ),
        migrations.AddConstraint(
            model_name="consent",
            constraint=models.UniqueConstraint(
                condition=models.Q(("replaces", None)),
                fields=("patient",),
                name="one_first_consent",
            ),
        ),
        migrations.AddIndex(
            model_name="auditevent",
            index=models.Index(fields=["clinic", "-id"], name="clinic_audi_clinic__5d51da_idx"),
        ),
        migrations.AddIndex(
            model_name="auditevent",
            index=models.Index(fields=["clinic", "action"], name="clinic_audi_clinic__01c264_idx"),
        ),
        migrations.AddIndex(
            model_name="period",
            index=models.Index(
                fields=["status", "updated_at"], name="clinic_peri_status_fdda3d_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="period",
            index=models.Index(fields=["created_at", "id"], name="clinic_peri_created_a1ed8f_idx"),
        ),
        migrations.AddConstraint(
            model_name="period",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_date__gte", models.F("first_date"))),
                name="period_ends_after_it_starts",
                violation_error_message="The last day comes before the first.",
            ),
        ),
        migrations.AddConstraint(
            model_name="excludedday",
            constraint=models.UniqueConstraint(
                fields=("period", "date"), name="one_exclusion_a_date"
            ),
        ),
        migrations.AddConstraint(
            model_name="excludedday",
            constraint=models.UniqueConstraint(
                fields=("period", "number"), name="one_exclusion_a_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="excludedday",
            constraint=models.CheckConstraint(
                condition=models.Q(("date", None), ("number", None), _connector="XOR"),
                name="a_date_or_a_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="day",
            constraint=models.UniqueConstraint(fields=("result", "number"), name="one_row_a_day"),
        ),
        migrations.AddIndex(
            model_name="sensorfile",
            index=models.Index(fields=["status"], name="clinic_sens_status_3610e1_idx"),
        ),
        migrations.AddIndex(
            model_name="sensorfile",
            index=models.Index(fields=["created_at", "id"], name="clinic_sens_created_bc7b1c_idx"),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                fields=["status", "created_at"], name="clinic_job_status_075b69_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["created_at", "id"], name="clinic_job_created_c1d680_idx"),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("file__isnull", False), ("kind", "read")),
                    models.Q(("file__isnull", True), ("kind", "combine")),
                    _connector="OR",
                ),
                name="only_reading_has_a_file",
            ),
        ),
        migrations.AddIndex(
            model_name="calibrationwalk",
            index=models.Index(
                fields=["status", "updated_at"], name="clinic_cali_status_f586c6_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="signedreport",
            index=models.Index(fields=["created_at", "id"], name="clinic_sign_created_1b6065_idx"),
        ),
        migrations.AddConstraint(
            model_name="signedreport",
            constraint=models.UniqueConstraint(
                fields=("period", "version"), name="one_report_a_version"
            ),
        ),
        migrations.AddConstraint(
            model_name="walk",
            constraint=models.UniqueConstraint(fields=("result", "number"), name="one_row_a_walk"),
        ),
        migrations.AddIndex(
            model_name="delivery",
            index=models.Index(fields=["status", "due_at"], name="clinic_deli_status_f2309d_idx"),
        ),
    ]
