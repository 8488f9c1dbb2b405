"""The entry point for gunicorn."""

import gc
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from analytics.readers import MAX_FILE_BYTES
from clinic.manage import use_settings
from clinic.runtime.chunked_bodies import reading_chunked_bodies
from clinic.runtime.without_pandas import keep_pandas_unloaded

use_settings()
keep_pandas_unloaded()
application = reading_chunked_bodies(
    get_wsgi_application(),
    memory_bytes=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
    max_bytes=MAX_FILE_BYTES + settings.DATA_UPLOAD_MAX_MEMORY_SIZE,  # a file, and a form round it
)
# Before gunicorn forks, so that its processes share the pages and no first request waits for them.
import_module(settings.ROOT_URLCONF)
import_module("numpy.ma")  # or `np.unique` would, while a first summary holds its patient's lock
gc.freeze()  # or each process's collector would write to the shared pages, and so copy them
