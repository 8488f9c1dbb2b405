"""Celery. Analyses have a queue of their own, so that they never hold up anything else."""

from clinic.embedded.folder import broker_socket
from clinic.settings.environment import DATA_DIR, env

JOB_HEARTBEAT_S = 1.0
JOB_SILENCE_S = env.float("KSTRIDE_JOB_SILENCE_S", 40)  # after this, a job's worker counts as dead
RECOVERY_INTERVAL_S = JOB_SILENCE_S / 4

CELERY_BROKER_URL = env.str("REDIS_URL", "") or f"redis+socket://{broker_socket(DATA_DIR)}"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2}
# What could not be sent is sent again from the database, so a request never waits for the broker.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "quick"
CELERY_TASK_ROUTES = {"clinic.tasks.analysis.work": {"queue": "analysis"}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_IMPORTS = [
    "clinic.tasks.analysis",
    "clinic.tasks.integrity",
    "clinic.tasks.mail",
    "clinic.tasks.retention",
    "clinic.tasks.webhooks",
]
# Every scheduled task is safe to repeat, so the scheduler keeps no file that could be damaged.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "recover-jobs": {"task": "clinic.tasks.analysis.recover", "schedule": RECOVERY_INTERVAL_S},
    "send-due-letters": {"task": "clinic.tasks.mail.send_due", "schedule": 30},
    "send-due-webhooks": {"task": "clinic.tasks.webhooks.send_due", "schedule": 30},
    "announce-expiries": {"task": "clinic.tasks.webhooks.announce_expiries", "schedule": 300},
    "check-stored-files": {"task": "clinic.tasks.integrity.check", "schedule": 3600},
    "apply-retention": {"task": "clinic.tasks.retention.apply", "schedule": 3600},
}
