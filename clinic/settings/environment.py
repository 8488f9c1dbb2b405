"""What every settings module needs from the environment."""

import os
from pathlib import Path

import environ

from clinic.embedded.folder import secret_key_path, url_path

env = environ.Env()

DATA_DIR = Path(env.str("KSTRIDE_DATA", "data")).resolve()

# `kstride serve` keeps these in its data folder, where `kstride manage` finds them too.
for _name, _path in {"SECRET_KEY": secret_key_path, "KSTRIDE_URL": url_path}.items():
    if "KSTRIDE_DATA" in os.environ and _path(DATA_DIR).exists():
        os.environ.setdefault(_name, _path(DATA_DIR).read_text())

# The address that users type. Allowed hosts, secure cookies and links in e-mail follow from it.
SITE_URL: str = env.str("KSTRIDE_URL", "https://localhost").rstrip("/")
