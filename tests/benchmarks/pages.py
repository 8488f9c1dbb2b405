"""`python -m tests.benchmarks.pages`: pages under load, in a small clinic and in a large one."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from pathlib import Path

import click
import requests

from tests.benchmarks.installation import call, installation, serving
from tests.benchmarks.printing import print_row
from tests.benchmarks.recordings import fortnight, working_folder
from tests.system.service import free_port

SMALL, LARGE = 100, 10_000
USERS = 20
REQUESTS_A_TURN = 2
TIMEOUT_S = 60
API_LISTS = ("patients", "consents", "periods", "files", "jobs", "reports", "removals")
PAGES = {
    "report": ("staff", "/periods/{period}/report/"),
    "worklist": ("staff", "/"),
    "patients": ("staff", "/patients/"),
    "consent": ("staff", "/administration/"),
    "audit": ("staff", "/administration/audit/"),
    **{f"api-{name}": ("integrator", f"/api/v1/{name}/") for name in API_LISTS},
}


@dataclass(frozen=True)
class Site:
    url: str
    clinic: dict


@contextmanager
def site_with(patient_count, paths):
    address = f"127.0.0.1:{free_port()}"
    url = f"http://{address}"
    with installation(KSTRIDE_URL=url) as cluster:
        clinic = call(cluster, "fill", patient_count, USERS, [str(path) for path in paths])
        arguments = ["--config", "python:clinic.gunicorn", "--bind", address, "--log-level=error"]
        with serving("gunicorn", arguments, cluster.environment, url):
            yield Site(url, clinic)


def take_turn(site, page):
    """Every user asks at once, and again as soon as they have an answer. Returns the waits."""
    role, path = PAGES[page]
    visit = partial(_visit, site.url + path.format(period=site.clinic["period"]))
    with ThreadPoolExecutor(USERS) as users:
        return [wait_s for waits_s in users.map(visit, site.clinic[role]) for wait_s in waits_s]


def _visit(url, headers):
    waits_s = []
    for _ in range(REQUESTS_A_TURN):
        began_s = time.perf_counter()
        response = requests.get(url, headers=headers, timeout=TIMEOUT_S, allow_redirects=False)
        waits_s.append(time.perf_counter() - began_s)
        if response.status_code != HTTPStatus.OK:
            raise click.ClickException(f"{url} answered {response.status_code}.")
    return waits_s


def measure(page, small, large, turns):
    """The sites take turns, so that other load affects both alike. The first only warms them."""
    _, *pairs = [(take_turn(small, page), take_turn(large, page)) for _ in range(1 + turns)]
    small_ms, large_ms = (
        1000 * statistics.quantiles([wait_s for turn in site for wait_s in turn], n=20)[-1]
        for site in zip(*pairs, strict=True)
    )
    figure = f"{large_ms / small_ms:.2f} ({large_ms:,.0f} ms over {small_ms:,.0f} ms)"
    print_row(f"{page}, 95th percentile", figure)


@click.command()
@click.argument("pages", nargs=-1, type=click.Choice(PAGES))
@click.option("--folder", type=click.Path(path_type=Path), help="Keep the recordings here.")
@click.option("--turns", type=click.IntRange(1), default=3, show_default=True)
def main(pages, folder, turns):
    """Measure the given pages, or all of them, on DATABASE_URL's server. Any error stops it."""
    with working_folder(folder) as folder:
        paths = fortnight(folder, "cwa")
        with site_with(SMALL, paths) as small, site_with(LARGE, paths) as large:
            for page in pages or PAGES:
                measure(page, small, large, turns)


if __name__ == "__main__":
    main()
