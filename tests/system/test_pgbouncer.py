"""Kstride behind a real PgBouncer in transaction mode, which keeps no session for it."""

import os
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import psycopg2
import pytest
from psycopg2.extensions import make_dsn, parse_dsn

from clinic.operations.embedded.service import is_listening
from tests.system.service import KSTRIDE, free_port, on_services, running, wait_for
from tests.system.site import VARIABLES, seed, site_running

pytestmark = pytest.mark.services

# Each transaction gets the next connection, wiped, so that any reliance on a session shows at once.
CONFIGURATION = """
[databases]
kstride = {database}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
server_reset_query_always = 1
log_connections = 0
log_disconnections = 0
"""
ITERATE_AND_ANALYSE = """
from clinic import tasks
from clinic.models.patients import Patient
assert len(list(Patient.objects.iterator(2))) == 9
tasks.run_jobs()
"""
PAGES = ("/fhir/Patient?_count=1", "/fhir/Observation", "/api/v1/patients/", "/patients/")


@contextmanager
def pgbouncer_before(database_url):
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program:
        pytest.skip("needs pgbouncer")
    port, as_user = free_port(), ["--user", "nobody"] if os.getuid() == 0 else []
    with TemporaryDirectory() as folder:
        path = Path(folder, "pgbouncer.ini")
        path.write_text(
            CONFIGURATION.format(database=make_dsn(**parse_dsn(database_url)), port=port)
        )
        with running([program, *as_user, path], {}, stop=signal.SIGKILL):
            wait_for(lambda: is_listening(port))
            yield f"postgres://kstride@127.0.0.1:{port}/kstride"


def set_default(database_url, setting):
    """For the database's new connections, as its administrator might. The old ones are ended."""
    name = urlsplit(database_url).path[1:]
    with closing(psycopg2.connect(os.environ["DATABASE_URL"])) as connection:
        connection.autocommit = True
        connection.cursor().execute(f"ALTER DATABASE {name} SET {setting}")
        ending = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s"
        connection.cursor().execute(ending, [name])


def test_migrating_searching_exporting_analysing_and_backing_up(tmp_path):
    with on_services() as direct, pgbouncer_before(direct["DATABASE_URL"]) as pooled_url:
        set_default(direct["DATABASE_URL"], "timezone = 'Pacific/Auckland'")
        environment = direct | VARIABLES | {"DATABASE_URL": pooled_url, "SECRET_KEY": "a key"}
        environment["KSTRIDE_DATA"] = str(tmp_path)

        def kstride(*arguments):
            subprocess.run([KSTRIDE, *arguments], env=environment, check=True)

        with site_running(environment, seed(environment)) as site, ThreadPoolExecutor(8) as pool:
            added = list(pool.map(site.add_patient, "ABCDEFGH"))
            assert {page.status_code for page in pool.map(site.get, PAGES * 15)} == {200}
            assert site.get("/administration/audit.csv").text.count("patient.added") >= len(added)
            again = site.get(f"/api/v1/patients/{added[0].json()['id']}/")
            assert again.json()["created_at"] == added[0].json()["created_at"]

            assert site.upload().status_code == 201
            kstride("manage", "shell", "-v0", "-c", ITERATE_AND_ANALYSE)
            assert site.get(f"/api/v1/periods/{site.keys['period']}/").json()["status"] == "ready"
            kstride("backup", tmp_path / "backup.zip")

            set_default(direct["DATABASE_URL"], "default_transaction_read_only = on")
            wait_for(lambda: site.readiness() == (503, ["database"]), timeout_s=20)
