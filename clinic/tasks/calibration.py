"""Tasks that fit personal models, and recover the fits of dead workers."""

from clinic.celery import app
from clinic.services.calibration_worker import fit_queued_walks, recover_walks


@app.task
def fit() -> None:
    fit_queued_walks()


@app.task
def recover() -> None:
    recover_walks()
