"""A real gunicorn with the product's own settings, and someone who is signed in to it."""

import signal
import sys
from contextlib import contextmanager

import requests

from clinic.operations.embedded.service import is_listening
from tests.recordings import walk_upload
from tests.system.service import CHECKOUT, free_port, run_scripts, running, wait_for

VARIABLES = {"KSTRIDE_URL": "http://127.0.0.1", "EMAIL_URL": "consolemail://"}
GIVE_UP_S = 20  # a request that hangs fails its test; SQLite itself would wait for 30 s


class Site:
    def __init__(self, process, port, keys):
        self.process, self.url, self.keys = process, f"http://127.0.0.1:{port}", keys

    def request(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False
            if path.startswith(("/api/", "/fhir/")):
                session.headers["Authorization"] = f"Token {self.keys['token']}"
            elif not path.startswith("/health/"):  # a monitor has no session to look up
                session.cookies["sessionid"] = self.keys["session"]
            return session.request(method, self.url + path, timeout=GIVE_UP_S, **options)

    def get(self, path):
        return self.request("GET", path, allow_redirects=False)

    def add_patient(self, reference):
        return self.request("POST", "/api/v1/patients/", json={"reference": reference})

    def upload(self):
        path = f"/api/v1/periods/{self.keys['period']}/files/"
        return self.request("POST", path, files={"file": walk_upload()})

    def readiness(self):
        """The status, and the parts that have failed."""
        response = self.get("/health/ready")
        return response.status_code, [name for name, works in response.json().items() if not works]


def seed(environment):
    return run_scripts(environment | VARIABLES, "seed_site")[0]


@contextmanager
def site_running(environment, keys, wrapper=()):
    port = free_port()
    gunicorn = [sys.executable, "-m", "gunicorn", "--config", "python:clinic.gunicorn"]
    command = [*wrapper, *gunicorn, "--bind", f"127.0.0.1:{port}"]
    with running(command, environment | VARIABLES, CHECKOUT, signal.SIGQUIT) as process:
        wait_for(lambda: is_listening(port) or process.poll() is not None)
        yield Site(process, port, keys)
