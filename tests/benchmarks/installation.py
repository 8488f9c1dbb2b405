"""A Kstride of the benchmark's own: a new database on DATABASE_URL's server, and a broker."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import click
import requests

from tests.system.cluster import Cluster
from tests.system.service import CHECKOUT, KSTRIDE, running, scratch_database, wait_for


@contextmanager
def installation(**variables):
    if "DATABASE_URL" not in os.environ:
        raise click.UsageError("Set DATABASE_URL to a Postgres account that may create databases.")
    os.environ.setdefault("SECRET_KEY", secrets.token_urlsafe(50))
    with (
        tempfile.TemporaryDirectory() as folder,
        scratch_database() as database_url,
        Cluster(Path(folder), urlsplit(database_url).path) as cluster,
    ):
        cluster.environment |= {"PYTHONPATH": str(CHECKOUT), "S3_BUCKET": "", **variables}
        cluster.start_broker()
        subprocess.run([KSTRIDE, "manage", "migrate", "-v0"], env=cluster.environment, check=True)
        yield cluster


def call(cluster, function, *arguments):
    """Call a function of `tests.benchmarks.clinics` in a process with the cluster's settings."""
    return call_in(cluster.environment, "clinics", function, *arguments)


def call_in(environment, module, function, *arguments):
    """Call a function of a module of this folder, in a Django process with this environment."""
    code = (
        f"import json; from tests.benchmarks.{module} import {function}; "
        f"print(json.dumps({function}(*{arguments!r})))"
    )
    command = [KSTRIDE, "manage", "shell", "--verbosity=0", "-c", code]
    return json.loads(subprocess.check_output(command, env=environment).splitlines()[-1])


@contextmanager
def serving(module, arguments, environment, url):
    with running([sys.executable, "-m", module, *arguments], environment):
        wait_for(lambda: _answers(url))
        yield


def _answers(url):
    try:
        requests.get(url, timeout=60)
    except requests.ConnectionError:
        return False
    return True
