"""Tasks that run and recover analysis jobs."""

from clinic.celery import app
from clinic.services.worker import recover_jobs, run_queued_jobs


@app.task
def work() -> None:
    run_queued_jobs()


@app.task
def recover() -> None:
    recover_jobs()
