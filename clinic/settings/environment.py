"""What every settings module needs from the environment."""

from pathlib import Path

import environ

env = environ.Env()

DATA_DIR = Path(env.str("KSTRIDE_DATA", "data")).resolve()
# The address that users type. Allowed hosts, secure cookies and links in e-mail follow from it.
SITE_URL: str = env.str("KSTRIDE_URL", "https://localhost").rstrip("/")
