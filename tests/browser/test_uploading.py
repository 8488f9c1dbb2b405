import hashlib

import pytest
from playwright.sync_api import expect

from analytics.readers.opening import open_recordings
from tests.browser.checks import assert_accessible
from tests.recordings import walk_csv

PART_BYTES = 8 << 20


@pytest.fixture
def files_page(page, live_server, sign_in, prosthetist, period):
    sign_in(page, prosthetist)
    page.goto(f"{live_server.url}/periods/{period.id}/files/")
    return page


def drop_requests_from(page, offset):
    def handle(route):
        late = int(route.request.headers.get("upload-offset", 0)) >= offset
        route.abort() if late else route.continue_()

    page.route("**/uploads/*/", handle)


def test_an_upload_survives_a_dropped_connection_and_a_closed_page(
    files_page, period, run_jobs, console_errors, tmp_path
):
    page, path = files_page, tmp_path / "large.bin"
    path.write_bytes(bytes(range(256)) * (2 * PART_BYTES // 256) + b"the end")
    page.on("dialog", lambda dialog: dialog.accept())

    drop_requests_from(page, PART_BYTES)
    page.set_input_files("#choose-files", path)
    expect(page.get_by_text("The connection dropped")).to_be_visible()
    page.reload()
    expect(page.get_by_text("50% has arrived")).to_be_visible()

    drop_requests_from(page, 2 * PART_BYTES)
    page.set_input_files("#choose-files", path)
    expect(page.get_by_text("The connection dropped")).to_be_visible()
    page.unroute_all()
    expect(page.get_by_text("Waiting to be analysed")).to_be_visible()

    assert len(period.files.get().parts) == 3  # nothing was sent twice
    run_jobs()
    assert period.files.get().sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    console_errors[:] = [error for error in console_errors if "ERR_FAILED" not in error]


def test_a_folder_is_taken_without_its_clutter_and_the_page_says_what_was_understood(
    files_page, period, run_jobs, tmp_path
):
    page, folder = files_page, tmp_path / "leg"
    folder.mkdir()
    (folder / "<b>walk.csv").write_bytes(walk_csv())
    (folder / "README.txt").write_text("About this folder")
    (folder / "zz.csv").write_bytes(walk_csv(header="when,p,q,r,u,v,w"))

    page.set_input_files("#choose-folder", folder)
    expect(page.locator(".file")).to_have_count(2)
    run_jobs()
    expect(page.get_by_role("link", name="Day by day")).to_be_visible()  # without a reload

    expect(page.get_by_role("link", name="Read the report")).to_be_visible()
    expect(page.locator(".file").first).to_contain_text("leg/<b>walk.csv")
    expect(page.locator(".understood")).to_contain_text("Acceleration and rotation")
    expect(page.locator(".coverage")).to_contain_text("4 Mar")
    page.set_viewport_size({"width": 375, "height": 700})
    assert_accessible(page)
    page.get_by_role("link", name="Answer").click()
    expect(page.get_by_role("columnheader", name="when")).to_be_visible()
    assert_accessible(page)


def test_a_converters_folder_keeps_its_start(files_page, period, run_jobs, shared):
    [folder] = [path for path in (shared / "formats/ximu3").iterdir() if path.is_dir()]
    [expected] = open_recordings(folder)

    files_page.set_input_files("#choose-folder", folder)
    expect(files_page.get_by_text("Waiting to be analysed")).to_be_visible()
    expect(files_page.locator(".transfers li")).to_have_count(0)
    run_jobs()

    assert period.files.get().infos[0].first_timestamp == expected.info().first_timestamp
