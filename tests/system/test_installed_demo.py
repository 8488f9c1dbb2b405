"""The demo, from a wheel unpacked outside the checkout."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import requests

from tests.recordings import STEPS, walk_csv
from tests.system.service import clean_environment, free_port, group_is_gone, running, wait_for

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture
def installed(tmp_path):
    """An environment in which the wheel's packages come before the checkout's."""
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory"]
    subprocess.run([*build, tmp_path], cwd=CHECKOUT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    return clean_environment(PYTHONPATH=str(tmp_path / "site"))


def api(details, role, method, route, **options):
    headers = {"Authorization": f"Token {details['accounts'][role]['token']}"}
    url = f"{details['url']}/api/v1/{route}"
    return requests.request(method, url, headers=headers, timeout=60, **options)


def test_it_reports_takes_an_upload_stops_whole_and_keeps_its_data(installed, tmp_path):
    ready = tmp_path / "data/demo.json"
    command = [sys.executable, "-c", "from clinic.cli import main; main()", "demo", "--days", "1"]
    command += ["--data", "data", "--port", str(free_port())]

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
        api(details, "prosthetist", "POST", f"{own}files/", files={"file": ("a.csv", walk_csv())})
        wait_for(lambda: api(details, "prosthetist", "GET", own).json()["status"] == "ready")

        demo.terminate()
        assert demo.wait() == 0
        wait_for(lambda: group_is_gone(demo), timeout_s=20)

    ready.unlink()
    with running(command, installed, cwd=tmp_path):
        wait_for(ready.exists)
        assert json.loads(ready.read_text()) == details
        assert api(details, "prosthetist", "GET", f"{own}summary/").json()["steps"] == STEPS
