"""Sign-in, sessions, headers, logs, and the middleware that enforces them."""

from datetime import timedelta
from urllib.parse import urlsplit

from csp.constants import NONE, SELF, UNSAFE_INLINE
from django.core.exceptions import ImproperlyConfigured

from clinic.settings.environment import SITE_URL, address, env, whole_number

SECRET_KEY = env.str("SECRET_KEY", "")
if not SECRET_KEY.strip():
    raise ImproperlyConfigured(
        "Set SECRET_KEY to 50 or more random characters, and keep it. "
        "With `kstride serve`, set KSTRIDE_DATA to its data folder instead."
    )
# A space beside a comma may or may not be part of a key, so each is tried both ways.
_old_keys = [key for key in env.str("SECRET_KEY_FALLBACKS", "").split(",") if key.strip()]
SECRET_KEY_FALLBACKS = list(dict.fromkeys([*_old_keys, *map(str.strip, _old_keys)]))

# Loopback is allowed for health checks. Links in e-mail come from SITE_URL, never from a request.
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "localhost", "127.0.0.1"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

SECURITY_APPS = [
    "clinic.security",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
]
MIDDLEWARE = [
    "clinic.recordings.tus.protocol_middleware",
    "django.middleware.security.SecurityMiddleware",
    "clinic.runtime.static_files.static_files_middleware",
    "csp.middleware.CSPMiddleware",
    "clinic.security.headers.never_cached",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "clinic.security.read_audit.AuditMiddleware",
    "clinic.common.error_views.DamagedFileMiddleware",
    "clinic.security.sessions.SignInMiddleware",
    "clinic.accounts.locale.ClinicLocaleMiddleware",
    "clinic.common.submissions.SubmissionMiddleware",
]

# Transport. Only a site on plain HTTP, such as the demo on loopback, goes without these.
_https = urlsplit(SITE_URL).scheme == "https"
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_REDIRECT_EXEMPT = [r"^health/", r"^metrics"]
SECURE_HSTS_SECONDS = int(timedelta(days=365).total_seconds()) if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
if _https:
    SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "__Host-sessionid", "__Host-csrftoken"
# How many proxies stand in front, whose X-Forwarded-For and X-Forwarded-Proto are believed.
ALLAUTH_TRUSTED_PROXY_COUNT = whole_number("KSTRIDE_PROXIES", 1 if _https else 0, least=0)
if ALLAUTH_TRUSTED_PROXY_COUNT:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        "style-src": [SELF, UNSAFE_INLINE],  # Plotly styles its charts inline
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

# Sessions
IDLE_TIMEOUT = timedelta(minutes=30)
SESSION_COOKIE_AGE = int(timedelta(hours=12).total_seconds())  # also the longest sign-in
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

# Accounts
AUTH_USER_MODEL = "clinic.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
PASSWORD_RESET_TIMEOUT = int(timedelta(hours=24).total_seconds())  # and an invitation's life
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "clinic.accounts.allauth_adapters.AccountAdapter"
ACCOUNT_FORMS = {"login": "clinic.accounts.forms.SignInForm"}
ACCOUNT_PASSWORD_RESET_TOKEN_GENERATOR = "clinic.accounts.password_links.LinkKeys"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SIGNUP_ENABLED = False
ACCOUNT_EMAIL_VERIFICATION = "none"  # an administrator gives the address, and no one can change it
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = False
# A whole hospital may share one address, so the tight limit is the one on each account.
FAILURES_AN_ACCOUNT = "5/15m/key"
ACCOUNT_RATE_LIMITS = {"login": "120/m/ip", "login_failed": f"30/m/ip,{FAILURES_AN_ACCOUNT}"}
# Failures are counted here, so that every process shares the count and a restart keeps it.
# Forms that were sent are noted here too, which must be in their own transaction.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "clinic_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},  # so that junk attempts cannot push out a lock-out
    }
}

MFA_ADAPTER = "clinic.accounts.allauth_adapters.AuthenticatorAdapter"
MFA_FORMS = {
    "authenticate": "clinic.accounts.forms.CodeForm",
    "reauthenticate": "clinic.accounts.forms.ConfirmingCodeForm",
}
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_RECOVERY_CODES_SHOW_ONCE = True
MFA_TOTP_ISSUER = "Kstride"
MFA_TOTP_TOLERANCE = 1  # a code is still good in the half minute after it changes

SOCIALACCOUNT_ADAPTER = "clinic.accounts.single_sign_on.SingleSignOnAdapter"
SOCIALACCOUNT_LOGIN_ON_GET = True  # `form-action` would stop a form from leading to the provider
OIDC_PROVIDER_ID = "hospital"
if _issuer := address("OIDC_ISSUER", "https", "http").rstrip("/"):
    SOCIALACCOUNT_PROVIDERS = {
        "openid_connect": {
            "APP": {
                "provider_id": OIDC_PROVIDER_ID,
                "name": env.str("OIDC_NAME", "your hospital account"),
                "client_id": env.str("OIDC_CLIENT_ID").strip(),
                "secret": env.str("OIDC_CLIENT_SECRET").strip(),
                "settings": {
                    "server_url": _issuer,
                    "oauth_pkce_enabled": True,
                    "verified_email": env.list("OIDC_TRUSTED_DOMAINS", default=[]),
                },
            }
        }
    }

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "clinic.security.logs.DiscreetFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"clinic": {"level": "INFO"}, "django": {"handlers": []}},
}
