"""Celery. Analyses have a queue of their own, so that they never hold up anything else."""

import ssl
from datetime import UTC, datetime

from clinic.runtime.data_folder import broker_socket
from clinic.settings.environment import DATA_DIR, address, whole_number

JOB_HEARTBEAT_S = 1.0
JOB_SILENCE_S = whole_number("KSTRIDE_JOB_SILENCE_S", 40, least=2)  # then a worker counts as dead
RECOVERY_INTERVAL_S = JOB_SILENCE_S / 4
BROKER_WAIT_S = 1.0  # the longest that a request waits for each of the broker's answers

_redis_url = address("REDIS_URL", "redis", "rediss", "redis+socket")
CELERY_BROKER_URL = _redis_url or f"redis+socket://{broker_socket(DATA_DIR)}"
if _redis_url.startswith("rediss:"):  # by default, Celery would accept any certificate
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# A message is only a wake-up, which the scheduler repeats, so Redis need not track who holds one.
# Kombu 5.7 would tell it over a connection that it has just lost, and that ends the worker.
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "ack_emulation": False,
    "socket_connect_timeout": 2,
    "socket_timeout": 10,
    "socket_keepalive": True,  # or a worker would wait for ever on a host that has vanished
}
# What could not be sent is sent again from the database, so a request never waits for the broker.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "quick"
CELERY_TASK_ROUTES = {"clinic.tasks.run_jobs": {"queue": "analysis"}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_IMPORTS = ["clinic.tasks"]
# Every scheduled task is safe to repeat, so the scheduler keeps no file that could be damaged.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
_INTERVALS_S = {
    "recover_jobs": RECOVERY_INTERVAL_S,
    "send_letters": 30,
    "send_webhooks": 30,
    "empty_database_log": 60,
    "announce_expiries": 300,
    "check_stored_files": 3600,
    "delete_what_is_due": 3600,
}
CELERY_BEAT_SCHEDULE = {
    name: {"task": f"clinic.tasks.{name}", "schedule": interval_s}
    for name, interval_s in _INTERVALS_S.items()
}
# At once, so that the workers are known to be alive as soon as they are.
CELERY_BEAT_SCHEDULE["recover_jobs"]["last_run_at"] = datetime.fromtimestamp(0, UTC)
