"""The entry point for gunicorn."""

from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from clinic.manage import use_settings

use_settings()
application = get_wsgi_application()
# Before gunicorn forks, so that its processes share the pages and no first request waits for them.
import_module(settings.ROOT_URLCONF)
