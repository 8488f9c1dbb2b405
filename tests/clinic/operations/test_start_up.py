import subprocess
import sys

from clinic.celery import app
from clinic.services.waking import Task

NOT_FOR_THE_SITE = {"clinic.worker", "fontTools", "numba", "scipy", "sklearn", "typst"}


def test_the_site_starts_with_its_pages_and_without_the_analysis():
    code = "import sys, clinic.wsgi; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "api.rest.periods" in loaded
    assert loaded & NOT_FOR_THE_SITE == set()


def test_every_task_is_woken_or_scheduled_by_its_real_name(settings):
    app.loader.import_default_modules()
    named = {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} | set(Task)
    assert named == {name for name in app.tasks if name.startswith("clinic.")}
    assert set(settings.CELERY_TASK_ROUTES) == {Task.RUN_JOBS}
