"""The web server's settings: `gunicorn --config python:clinic.gunicorn`."""

import os

wsgi_app = "clinic.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# Threads, so that a slow upload neither blocks a process nor runs into its timeout.
worker_class = "clinic.runtime.web_worker.WebWorker"
threads = 8
timeout = 120
preload_app = True
control_socket_disable = True
