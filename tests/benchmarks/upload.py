"""Prints what the upload page's compression saves on each file, and how fast it runs. Then uploads
the first in Chromium, cut off halfway, and prints the time and the web processes' peak memory.

python -m tests.benchmarks.upload FILE... [--saving-only] [--line-mbit N]
"""

import argparse
import hashlib
import shutil
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

from clinic.operations.embedded.service import is_listening
from tests.browser.checks import sign_in_at
from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, free_port, running, wait_for

PASSWORD = "only for this benchmark"
TIMEOUT_MS = 900_000
SET_UP = f"""
from clinic.consent.records import record_consent
from clinic.patients.records import add_patient
from clinic.patients.periods import add_period
clinic = Clinic.objects.create(name="Benchmark")
user = User.objects.create_user("staff", "", {PASSWORD!r}, clinic=clinic, is_prosthetist=True)
patient = add_patient(user, reference="B-1")
record_consent(user, patient, ["analysis"])
print(add_period(user, patient).id)
"""
# Up to 32 parts, spread evenly through the file.
MEASURE_SAVING = """async (input) => {
    const { compress } = await import("/compression.js");
    const [file] = input.files, partBytes = 8 << 20;
    const step = partBytes * Math.ceil(file.size / partBytes / 32);
    let plainBytes = 0, sentBytes = 0, ms = 0;
    for (let offset = 0; offset < file.size; offset += step) {
        const bytes = await file.slice(offset, offset + partBytes).arrayBuffer();
        const began = performance.now();
        sentBytes += (await compress(bytes, file.name)).body.byteLength;
        ms += performance.now() - began;
        plainBytes += bytes.byteLength;
    }
    return [1 - sentBytes / plainBytes, plainBytes / ms / 1000];
}"""


def new_page(playwright):
    return playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()


def print_savings(paths):
    with sync_playwright() as playwright:
        page, script = new_page(playwright), CHECKOUT / "static/js/compression.js"
        page.route("**/", lambda it: it.fulfill(content_type="text/html", body="<input type=file>"))
        page.route("**/compression.js", lambda it: it.fulfill(path=script))
        page.goto("http://localhost/")
        for path in paths:
            page.set_input_files("input", path)
            saved, mb_a_second = page.locator("input").evaluate(MEASURE_SAVING)
            print(f"{path.name}: compression saves {saved:.0%}, at {mb_a_second:.0f} MB/s")


def limit_line(page, line_mbit):
    line = {"offline": False, "latency": 20, "downloadThroughput": -1}
    browser = page.context.new_cdp_session(page)
    browser.send("Network.enable")
    browser.send("Network.emulateNetworkConditions", line | {"uploadThroughput": line_mbit * 125e3})


def shell(environment, code):
    command = [KSTRIDE, "manage", "shell", "--verbosity=0", "-c", code]
    return subprocess.check_output(command, env=environment, text=True).strip()


def web_peak_mb(service):
    pids = subprocess.check_output(["pgrep", "-g", str(service.pid), "-f", "gunicorn"]).split()
    statuses = [Path(f"/proc/{int(pid)}/status").read_text() for pid in pids]
    return max(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) * 1024 / 1e6


def upload_in_two_goes(url, period, path, line_mbit):
    with sync_playwright() as playwright:
        page = new_page(playwright)
        page.on("dialog", lambda dialog: dialog.accept())
        sign_in_at(page, url, "staff", PASSWORD)
        page.goto(f"{url}/periods/{period}/files/")
        if line_mbit:
            limit_line(page, line_mbit)
            print(f"Uncompressed, the line needs {path.stat().st_size / line_mbit / 125e3:.0f} s")
        began_s = time.monotonic()
        page.set_input_files("#choose-files", path)
        wait_for(
            lambda: page.locator(".transfers progress").evaluate("bar => bar.value") > 0.5, 900
        )
        print(page.locator(".transfers span").inner_text())
        page.reload()
        print(page.get_by_text("has arrived").inner_text())
        page.set_input_files("#choose-files", path)
        expect(page.locator(".transfers li")).to_have_count(0, timeout=TIMEOUT_MS)
        print(f"Uploaded in {time.monotonic() - began_s:.0f} s")
        expect(page.get_by_role("link", name="Read the report")).to_be_visible(timeout=TIMEOUT_MS)


def main(path, line_mbit):
    port = free_port()
    with TemporaryDirectory() as folder:
        environment = clean_environment(KSTRIDE_DATA=folder)
        with running([KSTRIDE, "serve", "--port", str(port)], environment) as service:
            wait_for(lambda: is_listening(port))
            period, began_s = shell(environment, SET_UP), time.monotonic()
            upload_in_two_goes(f"http://127.0.0.1:{port}", period, path, line_mbit)
            took_s = time.monotonic() - began_s
            print(f"{path.stat().st_size / 1e9:.2f} GB to a report in {took_s:.0f} s")
            print(f"Peak of a web process: {web_peak_mb(service):.0f} MB")
            with path.open("rb") as file:
                sent = hashlib.file_digest(file, "sha256").hexdigest()
            assert shell(environment, "print(SensorFile.objects.get().sha256)") == sent


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--saving-only", action="store_true")
    parser.add_argument("--line-mbit", type=float, help="the line's speed; by default, no limit")
    arguments = parser.parse_args()
    print_savings(arguments.files)
    if not arguments.saving_only:
        main(arguments.files[0], arguments.line_mbit)
