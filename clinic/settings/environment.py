"""What every settings module needs from the environment."""

import os
from pathlib import Path

import environ

from clinic.embedded.folder import secret_key_path

env = environ.Env()

DATA_DIR = Path(env.str("KSTRIDE_DATA", "data")).resolve()
# The address that users type. Allowed hosts, secure cookies and links in e-mail follow from it.
SITE_URL: str = env.str("KSTRIDE_URL", "https://localhost").rstrip("/")

# `kstride serve` keeps a secret in its data folder, where `kstride manage` finds it too.
if "KSTRIDE_DATA" in os.environ and secret_key_path(DATA_DIR).exists():
    os.environ.setdefault("SECRET_KEY", secret_key_path(DATA_DIR).read_text())
