"""The entry point for workers and the scheduler: `celery -A clinic.celery`."""

from celery import Celery
from kombu.transport.redis import Channel

from clinic.manage import use_settings

# Kombu 5.7 hands fetched messages back when a connection closes, and if the broker has just died,
# that ends the worker. A message is only a wake-up, which the scheduler repeats.
Channel.do_restore = False

use_settings()
app = Celery("kstride")
app.config_from_object("django.conf:settings", namespace="CELERY")
