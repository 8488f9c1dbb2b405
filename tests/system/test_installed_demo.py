"""The demo, from a wheel unpacked outside the checkout."""

import json
import os
import shutil
import signal
import subprocess
import sys
import zipfile

import pytest
import requests

from analytics.simulation.period import simulate
from tests.system.service import (
    CHECKOUT,
    clean_environment,
    free_port,
    group_is_gone,
    running,
    wait_for,
)


@pytest.fixture
def installed(tmp_path):
    """An environment in which the wheel's packages come before the checkout's."""
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory"]
    subprocess.run([*build, tmp_path], cwd=CHECKOUT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # Numba knows its compiled code by the source's hash, so what other tests compiled serves here.
    for compiled in CHECKOUT.glob("analytics/**/__pycache__/*.nb[ci]"):
        copy = tmp_path / "site" / compiled.relative_to(CHECKOUT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(compiled, copy)
    return clean_environment(PYTHONPATH=str(tmp_path / "site"), KSTRIDE_JOB_SILENCE_S="4")


def api(details, role, method, route, **options):
    headers = {"Authorization": f"Token {details['accounts'][role]['token']}"}
    url = f"{details['url']}/api/v1/{route}"
    return requests.request(method, url, headers=headers, timeout=60, **options)


@pytest.mark.long
def test_it_reports_outlives_a_power_cut_and_stops_whole(installed, tmp_path):
    ready = tmp_path / "data/demo.json"
    command = [sys.executable, "-c", "from clinic.cli import main; main()", "demo", "--days", "1"]
    command += ["--data", "data", "--port", str(free_port())]

    [long_file] = simulate("household", 1, "cwa", tmp_path / "own", rate_hz=50)
    true_steps = json.loads((tmp_path / "own/truth.json").read_text())["steps"]

    def status_of(period):
        return api(details, "prosthetist", "GET", period).json()["status"]

    with running(command, installed, cwd=tmp_path) as demo:
        wait_for(lambda: ready.exists() or demo.poll() is not None, timeout_s=400)
        details = json.loads(ready.read_text())
        first = api(details, "integrator", "GET", "periods/").json()["results"][0]
        summary = f"periods/{first['id']}/summary/"
        assert api(details, "integrator", "GET", summary).json()["simulated"]
        assert api(details, "outsider", "GET", summary).status_code == 404
        pdf = api(details, "prosthetist", "GET", f"periods/{first['id']}/report.pdf")
        assert pdf.content.startswith(b"%PDF")
        for page in ("/", "/static/css/base.css", "/static/plotly/plotly.min.js"):
            assert requests.get(details["url"] + page, timeout=60).status_code == 200

        new = api(details, "prosthetist", "POST", "periods/", json={"patient": first["patient"]})
        own = f"periods/{new.json()['id']}/"
        api(details, "prosthetist", "POST", f"{own}files/", files={"file": long_file.read_bytes()})
        wait_for(lambda: status_of(own) != "queued", poll_s=0)
        os.killpg(demo.pid, signal.SIGKILL)

    ready.unlink()
    with running(command, installed, cwd=tmp_path) as demo:
        wait_for(ready.exists)
        assert json.loads(ready.read_text()) == details
        wait_for(lambda: status_of(own) == "ready")
        steps = api(details, "prosthetist", "GET", f"{own}summary/").json()["steps"]
        assert steps == pytest.approx(true_steps, rel=0.03)

        demo.terminate()
        assert demo.wait() == 0
        wait_for(lambda: group_is_gone(demo), timeout_s=20)
