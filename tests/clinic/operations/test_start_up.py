import re
import runpy
import ssl
import subprocess
import sys
from contextlib import nullcontext
from importlib import import_module
from unittest.mock import Mock

import pytest
from billiard.compat import mem_rss
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command, get_commands
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from analytics.core.errors import UnusableInputError
from clinic.celery import app
from clinic.common.task_messages import Task
from clinic.operations.backup.write import write_backup
from clinic.runtime.web_worker import WebWorker
from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, free_port

WORKER_ONLY = {
    "clinic.analysis.combine_job",
    "clinic.analysis.extractions",
    "clinic.analysis.job_claims",
    "clinic.analysis.job_heartbeat",
    "clinic.analysis.job_retries",
    "clinic.analysis.model_choice",
    "clinic.calibration.fit_job",
    "clinic.operations.job_runner",
    "clinic.recordings.read_job",
    "clinic.recordings.upload_parts",
}
NOT_FOR_THE_SITE = WORKER_ONLY | {"fontTools", "numba", "scipy", "sklearn", "typst"}


def test_the_site_and_workers_start_with_the_pages_and_without_the_analysis():
    listing = "print(*sys.modules)"
    converting = "import pyarrow; pyarrow.array([1]).to_numpy()"
    code = f"import sys, clinic.wsgi; {listing}; import clinic.tasks; {converting}; {listing}"
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    site, worker = (set(line.split()) for line in printed.splitlines())
    assert "api.rest.periods" in site
    assert site & NOT_FOR_THE_SITE == set()
    assert worker & {"numba", "pandas", "scipy", "sklearn", "typst"} == set()


def test_every_task_is_woken_or_scheduled_by_its_real_name(settings):
    app.loader.import_default_modules()
    named = {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} | set(Task)
    assert named == {name for name in app.tasks if name.startswith("clinic.")}
    assert set(settings.CELERY_TASK_ROUTES) == {Task.RUN_JOBS}


def kstride(folder, *arguments, **variables):
    environment = clean_environment(KSTRIDE_DATA=str(folder), SECRET_KEY="a key") | variables
    return subprocess.run([KSTRIDE, *arguments], env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("environment", "KSTRIDE_URL", "kstride.example.org"),
        ("storage", "DATABASE_URL", "user:secret@localhost/kstride"),
        ("queue", "REDIS_URL", "localhost:6379"),
        ("queue", "KSTRIDE_JOB_SILENCE_S", "0"),
        ("base", "EMAIL_URL", "localhost"),
        ("security", "KSTRIDE_PROXIES", "two"),
        ("api", "API_REQUESTS_PER_MINUTE", "-1"),
    ],
)
def test_a_malformed_setting_is_named_but_not_quoted(monkeypatch, module, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must") as caught:
        runpy.run_path(import_module(f"clinic.settings.{module}").__file__)
    assert value not in str(caught.value)


def test_a_brokers_certificate_is_verified(monkeypatch):
    monkeypatch.setenv("REDIS_URL", "rediss://localhost/0")
    settings = runpy.run_path(import_module("clinic.settings.queue").__file__)
    assert settings["CELERY_BROKER_USE_SSL"] == {"ssl_cert_reqs": ssl.CERT_REQUIRED}


def test_the_manual_has_every_variable_and_command():
    code = "".join(path.read_text() for path in (CHECKOUT / "clinic/settings").glob("*.py"))
    variables = re.findall(r'(?:env\.\w+|address|whole_number)\("([A-Z_0-9]+)"', code)
    commands = [name for name, owner in get_commands().items() if owner == "clinic"]
    manual = "".join((CHECKOUT / f"docs/{p}.md").read_text() for p in ("operators", "security"))
    assert {"KSTRIDE_URL", "OIDC_NAME", "reanalyse"} <= {*variables, *commands}
    assert [name for name in variables + commands if f"`{name}" not in manual] == []


def test_a_command_asks_for_a_missing_migration(db):
    MigrationRecorder(connection).migration_qs.filter(app="sessions").delete()
    with pytest.raises(CommandError, match="kstride manage migrate"):
        call_command("create_clinic", "North clinic", "admin@example.org")


def test_a_database_without_a_clinic_is_not_backed_up(db, tmp_path):
    with pytest.raises(UnusableInputError, match="holds no clinic"):
        write_backup(tmp_path / "backup.zip")
    assert list(tmp_path.iterdir()) == []


def test_serve_refuses_unsafe_settings_and_leaves_its_address_for_other_commands(tmp_path):
    port = str(free_port())
    unsafe = {"OIDC_ISSUER": "http://id.invalid", "OIDC_CLIENT_ID": "a", "OIDC_CLIENT_SECRET": "b"}
    refused = kstride(tmp_path, "serve", "--port", port, **unsafe)
    assert (refused.returncode, "OIDC_ISSUER must be HTTPS" in refused.stderr) == (1, True)
    shown = kstride(tmp_path, "manage", "diffsettings").stdout
    assert f"SITE_URL = 'http://127.0.0.1:{port}'" in shown


@pytest.mark.parametrize(
    ("grown_mb", "connections", "idle_s", "ends"),
    [(100, 0, 31, True), (100, 1, 31, False), (100, 0, 5, False), (30, 0, 31, False)],
)
def test_a_web_process_ends_only_when_large_and_idle(grown_mb, connections, idle_s, ends):
    worker = object.__new__(WebWorker)
    worker.tmp, worker.nr, worker.nr_conns, worker.requests_when_trimmed = Mock(), 0, connections, 0
    worker.first_size_kb = mem_rss() - 1000 * grown_mb
    worker.note_busy()
    worker.busy_at_s -= idle_s
    with pytest.raises(SystemExit) if ends else nullcontext():
        worker.notify()
    assert worker.tmp.notify.called
