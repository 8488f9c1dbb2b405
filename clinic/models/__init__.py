"""One module a subject. Django finds the models through these imports."""

from clinic.models import (
    assessments,
    audit,
    calibrations,
    clinics,
    consent,
    deletions,
    exports,
    files,
    installed_models,
    integration,
    jobs,
    patients,
    periods,
    results,
    users,
    webhooks,
)

__all__ = [
    "assessments",
    "audit",
    "calibrations",
    "clinics",
    "consent",
    "deletions",
    "exports",
    "files",
    "installed_models",
    "integration",
    "jobs",
    "patients",
    "periods",
    "results",
    "users",
    "webhooks",
]
