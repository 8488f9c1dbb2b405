"""Tasks that run and recover analysis jobs."""

from clinic.celery import app
from clinic.services.health import note_alive
from clinic.services.worker import recover_jobs, run_queued_jobs


@app.task
def work() -> None:
    note_alive("analysis")
    run_queued_jobs()


@app.task
def recover() -> None:
    note_alive("quick")
    recover_jobs()
