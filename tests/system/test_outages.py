"""A real site on SQLite stays up, or says why not, while its broker, database or disk fails."""

import shutil
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import pytest

from clinic.operations.embedded.broker import broker_command
from clinic.runtime.data_folder import broker_socket
from tests.forms import FormReader
from tests.system.service import KSTRIDE, clean_environment, running, wait_for
from tests.system.site import seed, site_running

SMALL_DISK = 'mount -t tmpfs -o size=150m disk "$KSTRIDE_DATA" && cp -a "$0"/. "$KSTRIDE_DATA"'
PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"]


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("broker")
    with running(broker_command(broker_socket(folder), folder), {}) as process:
        wait_for(broker_socket(folder).exists)
        process.url = f"redis+socket://{broker_socket(folder)}"
        yield process


@pytest.fixture(scope="module")
def seeded(broker, tmp_path_factory):
    """A data folder to copy, the variables that go with it, and the keys to its clinic."""
    folder = tmp_path_factory.mktemp("seed")
    environment = clean_environment(SECRET_KEY="a key", REDIS_URL=broker.url)
    return folder, environment, seed(environment | {"KSTRIDE_DATA": str(folder)})


@pytest.fixture(scope="module")
def site(seeded, tmp_path_factory):
    original, environment, keys = seeded
    folder = shutil.copytree(original, tmp_path_factory.mktemp("site") / "data")
    with site_running(environment | {"KSTRIDE_DATA": str(folder)}, keys) as started:
        started.folder = folder
        yield started


def test_a_broker_that_hangs_holds_up_neither_uploads_nor_the_health_check(site, broker):
    assert site.readiness() == (200, [])
    broker.send_signal(signal.SIGSTOP)
    try:
        assert site.upload().status_code == 201
        assert site.readiness() == (200, ["broker"])
    finally:
        broker.send_signal(signal.SIGCONT)
    assert site.readiness() == (200, [])


def test_simultaneous_writers_all_get_their_turn(site):
    def write_and_search(number):
        added = site.add_patient(f"S-{number}")
        return added.status_code, site.get("/fhir/Patient?_count=1").status_code

    with ThreadPoolExecutor(16) as pool:
        assert set(pool.map(write_and_search, range(48))) == {(201, 200)}


def test_an_erasure_during_a_backup_freezes_no_one(site):
    erase = f"/patients/{site.add_patient('Quillfeather').json()['id']}/erase/"
    page = site.get(erase)
    entries = FormReader(page.text, erase).forms[-1][1] | {"reference": "Quillfeather"}
    with closing(sqlite3.connect(site.folder / "kstride.sqlite3")) as backup:
        backup.execute("BEGIN")
        backup.execute("SELECT count(*) FROM clinic_patient").fetchone()
        answer = site.request("POST", erase, data=entries, cookies=page.cookies)
        assert (answer.status_code, site.add_patient("E-2").status_code) == (200, 201)
        assert "Quillfeather" not in site.get("/api/v1/patients/?reference=Quillfeather").text

    task = "from clinic import tasks; tasks.empty_database_log()"
    variables = clean_environment(KSTRIDE_DATA=str(site.folder), SECRET_KEY="a key")
    subprocess.run([KSTRIDE, "manage", "shell", "-v0", "-c", task], env=variables, check=True)
    assert not any(b"Quillfeather" in path.read_bytes() for path in site.folder.glob("kstride.*"))


def test_a_disk_that_fills_stops_uploads_first_and_says_so(seeded, tmp_path):
    if not shutil.which("unshare") or subprocess.run([*PRIVATE_MOUNTS, "true"]).returncode:
        pytest.skip("needs `unshare`, and the right to mount a small disk of its own")
    original, environment, keys = seeded
    wrapper = [*PRIVATE_MOUNTS, "sh", "-c", f'{SMALL_DISK} && exec "$@"', original]
    with site_running(environment | {"KSTRIDE_DATA": str(tmp_path)}, keys, wrapper) as site:
        assert site.readiness() == (200, [])
        filler = Path(f"/proc/{site.process.pid}/root{tmp_path}/filler")
        filler.write_bytes(bytes(100 << 20))
        assert (site.upload().status_code, site.readiness()) == (507, (503, ["storage"]))
        assert "No file can be stored" in site.get("/administration/status/").text

        with filler.open("ab", buffering=0) as rest, suppress(OSError):
            while True:
                rest.write(bytes(1 << 20))
        assert site.readiness() == (503, ["database", "storage"])
        page, listing = site.get("/patients/"), site.get("/api/v1/patients/")
        assert (page.status_code, "disk is full" in page.text) == (507, True)
        assert (listing.status_code, listing.json()["code"]) == (507, "disk_full")

        filler.unlink()
        assert (site.upload().status_code, site.readiness()) == (201, (200, []))
