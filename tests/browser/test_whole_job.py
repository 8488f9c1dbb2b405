"""From an empty clinic to a report, through a real worker on Postgres and Redis."""

import re
import subprocess

import pytest
from playwright.sync_api import expect

from analytics.research.datasets.reading import read_dataset
from clinic.operations.embedded.service import is_listening
from tests.browser.checks import sign_in_at
from tests.fixtures import PASSWORD
from tests.recordings import as_csv
from tests.system.service import KSTRIDE, free_port, on_services, running, wait_for

pytestmark = pytest.mark.services

FIRST_USER = f"""
from clinic.models.clinics import Clinic
from clinic.models.users import User
clinic = Clinic.objects.create(name="North clinic")
User.objects.create_user("prosthetist", "", {PASSWORD!r}, clinic=clinic, is_prosthetist=True)
"""


@pytest.fixture
def site(tmp_path):
    port = free_port()
    with on_services() as environment:
        environment["KSTRIDE_DATA"] = str(tmp_path / "data")
        with running([KSTRIDE, "serve", "--port", str(port)], environment):
            wait_for(lambda: is_listening(port))
            subprocess.run(
                [KSTRIDE, "manage", "shell", "-c", FIRST_USER], env=environment, check=True
            )
            yield f"http://127.0.0.1:{port}"


@pytest.mark.long
def test_a_real_recording_becomes_a_report_with_the_right_steps(site, page, shared, tmp_path):
    recording = next(iter(read_dataset(shared / "datasets/tripod"))).rotated(seed=1)
    rows = recording.segments()[0]
    true_steps = 2 * int(recording.columns["heel_strike"][rows].sum())  # from an optical walkway
    (tmp_path / "walk.csv").write_bytes(as_csv(recording.samples[rows]))

    sign_in_at(page, site, "prosthetist", PASSWORD)
    page.get_by_role("link", name="Add a patient").click()
    page.get_by_label("Record number").fill("N-001")
    page.get_by_role("button", name="Add patient").click()
    page.get_by_role("link", name="Record consent").first.click()
    page.check("input[name=purposes][value=analysis]")
    page.locator("main .button-primary").click()
    page.get_by_role("link", name="Add a monitoring period").click()
    page.get_by_role("button", name="Add period").click()
    page.set_input_files("#choose-files", tmp_path / "walk.csv")
    expect(page.get_by_role("progressbar", name="Analysis progress")).to_be_visible()
    page.get_by_role("link", name="Read the report").click(timeout=180_000)

    shown = page.locator("#steps").get_by_text("In all").locator("..").inner_text()
    steps = int(re.search(r"([\d,]+)\ssteps", shown)[1].replace(",", ""))
    assert steps == pytest.approx(true_steps, rel=0.02)
    for section in ("#steps", "#cadence", "#terrain"):
        if section != "#steps":  # the only one that starts open
            page.locator(f"{section} summary").first.click()
        plot = page.locator(f"{section} .plot").first
        plot.scroll_into_view_if_needed()
        expect(plot.locator(".bars .point").first).to_be_attached()
