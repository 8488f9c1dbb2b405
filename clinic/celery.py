"""The entry point for workers and the scheduler: `celery -A clinic.celery`."""

from celery import Celery
from kombu.transport.redis import Channel

from clinic.manage import use_settings

# The scheduler repeats every message. Kombu would hand back those that a worker has fetched, and,
# when the broker is down, dump them to a file with an alarm in the log. It has no setting for this.
Channel.do_restore = False

use_settings()
app = Celery("kstride")
app.config_from_object("django.conf:settings", namespace="CELERY")
