"""The scheduled check of stored files."""

from clinic.celery import app
from clinic.services.integrity import check_stored_files


@app.task
def check() -> None:
    check_stored_files()
