"""The database, and the storage for raw files and tables."""

from importlib.util import find_spec
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from clinic.settings.environment import DATA_DIR, address, env


def s3_storage(bucket: str) -> dict[str, Any]:
    """The address and credentials come from boto3's own variables, such as AWS_ENDPOINT_URL."""
    if not find_spec("storages"):
        raise ImproperlyConfigured("S3_BUCKET needs Kstride to be installed with its s3 extra.")
    return {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {"bucket_name": bucket, "max_memory_size": 8 << 20},  # larger go to disk
    }


if address("DATABASE_URL", "postgres", "postgresql"):
    DATABASES = {"default": env.db_url("DATABASE_URL") | {"CONN_HEALTH_CHECKS": True}}
    # A cursor outlives its transaction, and PgBouncer may give the next one another connection.
    DATABASES["default"]["DISABLE_SERVER_SIDE_CURSORS"] = True
    _patience = {"connect_timeout": 5, "keepalives_idle": 30, "tcp_user_timeout": 30_000}
    DATABASES["default"]["OPTIONS"] = _patience | DATABASES["default"].get("OPTIONS", {})
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "kstride.sqlite3",
            "OPTIONS": {
                # Deleted rows are overwritten, so that an erased patient leaves no trace.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON;",
                # Writers queue at the start of a transaction, rather than fail in its middle.
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    }
DATABASES["default"].setdefault("CONN_MAX_AGE", 60)

DISK_RESERVE_BYTES = 100_000_000  # no file is stored in these, which are left for the database
STORAGES = {
    "default": {
        "BACKEND": "clinic.runtime.disk.DiskStorage",
        "OPTIONS": {"location": DATA_DIR / "files"},
    },
    "staticfiles": {"BACKEND": "clinic.runtime.static_files.FingerprintedStorage"},
}
if _bucket := env.str("S3_BUCKET", ""):
    STORAGES["default"] = s3_storage(_bucket)
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
