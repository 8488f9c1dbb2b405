import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["tests.fixtures"]

SHARED_VARIABLE = "KSTRIDE_SHARED"
DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

# By default, a tenth of the run goes on searching the libraries' own objects for garbage.
gc.set_threshold(50_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption(
        "--services",
        action="store_true",
        help="run the database tests, and those that need real Postgres and Redis, on "
        "DATABASE_URL and REDIS_URL",
    )
    parser.addoption("--fail-on-skip", action="store_true", help="count a skipped test as failed")
    parser.addoption(
        "--extend-surface", action="store_true", help="add what is new to the public snapshots"
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "services: needs Postgres and Redis; run with --services")
    config.addinivalue_line("markers", "long: takes ten seconds or more, and so starts early")
    if config.option.services and not {"DATABASE_URL", "REDIS_URL"} <= set(os.environ):
        raise pytest.UsageError("--services needs DATABASE_URL and REDIS_URL")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    def is_wanted(item):
        if item.get_closest_marker("services"):
            return config.option.services
        uses_database = item.get_closest_marker("django_db") or DATABASE_FIXTURES & set(
            item.fixturenames
        )
        # Chromium is slow, and sees the same pages whichever database is behind them.
        return not config.option.services or (uses_database and "page" not in item.fixturenames)

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    # An idle worker takes tests from the end of another's queue, so those should be short.
    items[:] = sorted(filter(is_wanted, items), key=lambda it: not it.get_closest_marker("long"))


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.option.fail_on_skip:
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder of real recordings, which holds `formats/`, `inputs/` and `datasets/`."""
    folder = os.environ.get(SHARED_VARIABLE)
    if not folder:
        pytest.skip(f"needs real recordings: set {SHARED_VARIABLE} (see docs/test-data.md)")
    return Path(folder).resolve()
