"""Applications, pages, language and e-mail."""

from importlib.util import find_spec
from pathlib import Path

from clinic.runtime.languages import DATE_FORMATS, TRANSLATIONS, offered_languages
from clinic.settings.api import API_APPS
from clinic.settings.environment import address, env
from clinic.settings.security import SECURITY_APPS

# A wheel carries templates and static files inside the package; a checkout has them beside it.
_package = Path(__file__).resolve().parent.parent
_assets = _package if (_package / "templates").is_dir() else _package.parent

INSTALLED_APPS = [
    "clinic",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    *SECURITY_APPS,
    *API_APPS,
]
ROOT_URLCONF = "clinic.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["clinic.common.form_tags"],
        },
    }
]
FORM_RENDERER = "clinic.common.forms.Renderer"

# Found without importing plotly: only its JavaScript is used.
_plotly = find_spec("plotly")
assert _plotly
assert _plotly.origin
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static", ("plotly", Path(_plotly.origin).parent / "package_data")]

METRICS_TOKEN = env.str("METRICS_TOKEN", "")  # without one, /metrics does not exist

LANGUAGE_CODE = "en-gb"
LOCALE_PATHS = [TRANSLATIONS]
FORMAT_MODULE_PATH = DATE_FORMATS
LANGUAGES = offered_languages()
TIME_ZONE = "UTC"

_email_url = address("EMAIL_URL", "smtp", "smtp+tls", "smtp+ssl", "consolemail", "filemail")
vars().update(env.email_url_config(_email_url or "smtp://localhost:25"))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "Kstride <kstride@localhost>")
