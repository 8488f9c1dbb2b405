import hashlib
import random
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from playwright.sync_api import expect

from analytics.readers.opening import open_recordings
from tests.browser.checks import assert_accessible
from tests.recordings import walk_csv

PART_BYTES = 256 << 10  # the first, and the one after a failure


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
    remove = page.get_by_role("link", name="Remove leg/zz.csv")
    remove.evaluate("link => { link.focus(); link.dataset.old = 'yes' }")
    expect(remove).not_to_have_attribute("data-old", "yes")  # the list has been refreshed
    expect(remove).to_be_focused()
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


def sent_parts(page, path, refuse_above=None):
    """Uploads it, and gives the size of each part that the server got."""
    sizes = []

    def handle(route):
        size = len(route.request.post_data_buffer or b"")
        if refuse_above and size > refuse_above:
            return route.fulfill(status=413, content_type="text/html", body="Too large")
        sizes.append(size)
        return route.continue_()

    page.route("**/uploads/*/", handle)
    page.set_input_files("#choose-files", path)
    expect(page.locator(".file", has_text=path.name)).to_contain_text("Being read", timeout=120_000)
    page.unroute_all()
    return [size for size in sizes if size]


def test_parts_shrink_to_suit_a_slow_line(files_page, tmp_path):
    """The line is 50 times as fast as 40 kbit/s, and so is the page's clock."""
    page, path, faster = files_page, tmp_path / "large.bin", 50
    path.write_bytes(random.Random(1).randbytes(2 * PART_BYTES))
    page.evaluate(
        "k => { const now = performance.now.bind(performance); performance.now = () => k * now() }",
        faster,
    )
    line = {"offline": False, "latency": 0, "downloadThroughput": -1}
    browser = page.context.new_cdp_session(page)
    browser.send("Network.enable")
    browser.send("Network.emulateNetworkConditions", line | {"uploadThroughput": faster * 5000})

    first, *later = sent_parts(page, path)

    assert (first, sum(later)) == (PART_BYTES, PART_BYTES)
    assert max(later) <= 5000 * 20  # what that line carries in twenty seconds


def slow_down(page):
    """By the page's clock, each request takes a second."""
    page.evaluate(
        """() => {
            let ms = 0;
            const send = fetch;
            performance.now = () => ++ms;
            window.fetch = (...request) => send(...request).finally(() => (ms += 1000));
        }"""
    )


def test_on_a_slow_line_parts_are_compressed_unless_they_would_grow(files_page, period, tmp_path):
    page, signal = files_page, (walk_csv() * 20)[: PART_BYTES + 1]
    slow_down(page)
    for name, content, most_bytes in [
        ("first.csv", signal[:999], 999),  # which measures the line
        ("walk.csv", signal, 0.5 * len(signal)),
        ("WALK.CWA", signal, 0.7 * len(signal)),
        ("walk.zip", random.Random(1).randbytes(999), 999),
    ]:
        (tmp_path / name).write_bytes(content)
        assert sum(sent_parts(page, tmp_path / name)) <= most_bytes
        parts = [Path(default_storage.path(part)) for part in period.files.get(name=name).parts]
        assert b"".join(part.read_bytes() for part in parts) == content


def test_parts_grow_on_a_fast_line_as_far_as_a_proxy_allows(files_page, console_errors, tmp_path):
    path = tmp_path / "large.bin"
    path.write_bytes(bytes(8 * PART_BYTES))
    files_page.evaluate("() => { let ms = 0; performance.now = () => ++ms }")

    sizes = sent_parts(files_page, path, refuse_above=3 * PART_BYTES)

    assert (sum(sizes), max(sizes)) == (8 * PART_BYTES, 2 * PART_BYTES)
    console_errors[:] = [error for error in console_errors if "413" not in error]
