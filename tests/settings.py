"""The product's settings, with a throwaway secret and data folder."""

import os
import tempfile

os.environ.setdefault("SECRET_KEY", "only-for-tests-" + "0123456789abcdef" * 3)
os.environ.setdefault("KSTRIDE_URL", "http://localhost")
os.environ.setdefault("KSTRIDE_DATA", tempfile.gettempdir())

from clinic.settings import *

INSTALLED_APPS = [*INSTALLED_APPS, "tests.site"]
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "testserver"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_BROKER_URL = "memory://"
STATIC_URL = "/unused/"  # or the live server would serve static files in the site's place

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, since a live server's threads cannot share an in-memory database safely.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / f"kstride-test-{os.getpid()}.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += " PRAGMA synchronous=OFF;"
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 2048
