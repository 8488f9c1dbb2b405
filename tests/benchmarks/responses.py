"""`python -m tests.benchmarks.responses`: what one request costs, and what an idle service does."""

import json
import shutil
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from playwright.sync_api import sync_playwright

from clinic.operations.embedded.service import is_listening
from clinic.runtime.data_folder import ensure_secret_key
from tests.benchmarks.installation import call_in, serving
from tests.benchmarks.printing import print_row
from tests.benchmarks.recordings import fortnight, working_folder
from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, free_port, running, wait_for

REPEATS = 21
EXCLUSIONS = 6
DAY_NUMBER = 3
IDLE_CPU_S = 0.1  # a service that uses less in IDLE_SECONDS has finished starting
IDLE_SECONDS = 5
SETTLING_S = 35  # by when a process that has grown is replaced


@dataclass(frozen=True)
class Site:
    environment: dict
    periods: dict

    def call(self, function, *arguments):
        return call_in(self.environment, "visits", function, *arguments)

    def get(self, period, path, repeats=REPEATS, headers=None):
        return self.call("get", f"/periods/{self.periods[period]}/{path}", repeats, headers or {})


def prepared_site(folder):
    """A data folder on SQLite, which is filled once and kept."""
    data, periods = folder / "site", folder / "site.json"
    environment = clean_environment(
        KSTRIDE_DATA=str(data), KSTRIDE_URL="http://127.0.0.1", PYTHONPATH=str(CHECKOUT)
    )
    if not periods.exists():
        shutil.rmtree(data, ignore_errors=True)
        data.mkdir()
        ensure_secret_key(data)
    subprocess.run([KSTRIDE, "manage", "migrate", "-v0"], env=environment, check=True)
    if not periods.exists():
        paths = [str(path) for path in fortnight(folder, "cwa")]
        periods.write_text(json.dumps(call_in(environment, "busy_clinic", "fill", paths)))
    return Site(environment, json.loads(periods.read_text()))


def print_cost(measure, cost):
    print_row(measure, f"{cost['cpu_s']:.3f} CPU s, {cost['size_bytes'] / 1e3:,.0f} kB")


def report(site):
    print_cost("A report page", site.get("fortnight", "report/"))


def day(site):
    print_cost("A day page", site.get("fortnight", f"days/{DAY_NUMBER}/"))


def exclusion(site):
    first_s, later_s = site.call("exclude_days", site.periods["fortnight"], EXCLUSIONS)
    print_row("An exclusion", f"{later_s:.3f} CPU s")
    print_row("A process's first exclusion", f"{first_s:.3f} CPU s")


def strides(site):
    print_cost("Strides as CSV, 140 days", site.get("140 days", "export/strides.csv", 3))


def audit(site):
    cost = site.call("get", "/administration/audit.csv", 1, {})
    print_cost("The audit export, a million rows", cost)


def progress(site):
    for period in ("10 files", "1,000 files"):
        cost = site.get(period, "progress/", headers={"HX-Request": "true"})
        print_cost(f"The progress of {period}", cost)


def browser(site):
    address = f"127.0.0.1:{free_port()}"
    arguments = ["--config", "python:clinic.gunicorn", "--bind", address, "--log-level=error"]
    url, (name, value) = f"http://{address}", site.call("cookie").split("=")
    with serving("gunicorn", arguments, site.environment, url), _chromium() as page:
        page.context.add_cookies([{"name": name, "value": value, "url": url}])
        for measure in ("A first report in the browser", "A second"):
            size_bytes = _received_bytes(page, f"{url}/periods/{site.periods['fortnight']}/report/")
            print_row(measure, f"{size_bytes / 1e6:.2f} MB")


@contextmanager
def _chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()


def _received_bytes(page, url):
    page.goto(url)
    page.wait_for_selector(".plot svg")
    return page.evaluate("performance.getEntries().reduce((n, e) => n + (e.transferSize ?? 0), 0)")


def idle(_site):
    port = free_port()
    with TemporaryDirectory() as folder:
        environment = clean_environment(KSTRIDE_DATA=folder)
        with running([KSTRIDE, "serve", "--port", str(port)], environment) as service:
            wait_for(lambda: is_listening(port))
            wait_for(lambda: _is_idle(service.pid), timeout_s=900)
            time.sleep(SETTLING_S)
            sizes_kib = [_pss_kib(pid) for pid in _group(service.pid)]
    figure = f"{sum(sizes_kib) * 1024 / 1e6:.0f} MB in {len(sizes_kib)} processes"
    print_row("`kstride serve`, idle (PSS)", figure)


def _group(leader):
    return [int(pid) for pid in subprocess.check_output(["pgrep", "-g", str(leader)]).split()]


def _is_idle(leader):
    before_s = _cpu_s(leader)
    time.sleep(IDLE_SECONDS)
    return 0 <= _cpu_s(leader) - before_s < IDLE_CPU_S


def _cpu_s(leader):
    """Of a group's living processes. The first field of `schedstat` is in nanoseconds."""
    return sum(int(_proc(pid, "schedstat", "0").split()[0]) for pid in _group(leader)) / 1e9


def _pss_kib(pid):
    return int(_proc(pid, "smaps_rollup", "\nPss: 0").split("\nPss:")[1].split()[0])


def _proc(pid, name, if_ended):
    try:
        return Path(f"/proc/{pid}/{name}").read_text() or if_ended
    except (FileNotFoundError, ProcessLookupError):
        return if_ended


ROWS = {
    row.__name__: row for row in (report, day, exclusion, browser, strides, audit, progress, idle)
}


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice(ROWS))
@click.option("--folder", type=click.Path(path_type=Path), help="Keep the clinic here.")
def main(rows, folder):
    """Measure the given rows, or all of them, each in a new process."""
    with working_folder(folder) as folder:
        site = prepared_site(folder.resolve())
        for row in rows or ROWS:
            ROWS[row](site)


if __name__ == "__main__":
    main()
