"""`kstride serve` or `kstride demo` as real processes, on a database of their own."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg2

CHECKOUT = Path(__file__).parents[2]
KSTRIDE = str(Path(sys.executable).parent / "kstride")
SETTINGS = ("DJANGO_SETTINGS_MODULE", "SECRET_KEY", "KSTRIDE_URL", "KSTRIDE_DATA")
SERVICES = ("DATABASE_URL", "REDIS_URL")


def clean_environment(**variables):
    inherited = {k: v for k, v in os.environ.items() if k not in (*SETTINGS, *SERVICES)}
    return inherited | variables


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, timeout_s=180, poll_s=0.1):
    """The timeout only keeps a broken test from hanging."""
    deadline_s = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline_s, "gave up waiting"
        time.sleep(poll_s)
    return value


@contextmanager
def scratch_database():
    """The URL of a new, empty database on the server of DATABASE_URL."""
    url, name = os.environ["DATABASE_URL"], f"kstride_{uuid.uuid4().hex}"
    with closing(psycopg2.connect(url)) as connection:
        connection.autocommit = True
        connection.cursor().execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def running(arguments, environment, cwd=None, stop=signal.SIGTERM):
    """A process in a group of its own, all of which is gone afterwards."""
    process = subprocess.Popen(arguments, env=environment, cwd=cwd, start_new_session=True)
    try:
        yield process
    finally:
        process.send_signal(stop)
        with suppress(subprocess.TimeoutExpired):
            process.wait(30)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def group_is_gone(process):
    listed = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True)
    states = [line.split() for line in listed.stdout.splitlines()]
    return not any(int(group) == process.pid and state[0] != "Z" for group, state in states)


@contextmanager
def on_services():
    """An environment with a Postgres database and a Redis database that no other test uses."""
    worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    redis_url = urlsplit(os.environ["REDIS_URL"])._replace(path=f"/{15 - worker}").geturl()
    with scratch_database() as database_url:
        yield clean_environment(DATABASE_URL=database_url, REDIS_URL=redis_url)


def run_scripts(environment, *names):
    """Run modules of this folder in one `kstride manage shell`; give the JSON that each printed."""
    script = "; ".join(f"import tests.system.{name}" for name in names)
    command = [KSTRIDE, "manage", "shell", "--verbosity=0", "-c", script]
    environment = environment | {"PYTHONPATH": str(CHECKOUT)}
    done = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE)
    return [json.loads(line) for line in done.stdout.splitlines()]
