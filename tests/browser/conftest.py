import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.checks import sign_in_at
from tests.fixtures import PASSWORD

# Playwright keeps an event loop running in the test's thread, which Django takes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

# The headless shell draws no window of its own, and so opens a page in a third of the time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
OWN_HOSTS = {"localhost", "127.0.0.1", None}

expect.set_options(timeout=30_000)  # a busy machine is slow, not wrong


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    names = (os.environ.get("KSTRIDE_CHROMIUM", ""), *BROWSERS)
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("needs Chromium on the PATH, or named by KSTRIDE_CHROMIUM")
    return browser_type_launch_args | {"executable_path": path}


@pytest.fixture
def console_errors():
    """What the page logged. A test that provokes errors on purpose clears this."""
    return []


@pytest.fixture
def page(page, console_errors):
    """Fails the test on a console error, or on a request to another host."""
    hosts = set()
    page.on("console", lambda m: console_errors.append(m.text) if m.type == "error" else None)
    page.on("pageerror", lambda error: console_errors.append(str(error)))
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    yield page
    assert console_errors == []
    assert hosts <= OWN_HOSTS


@pytest.fixture
def sign_in(live_server):
    def as_user(page, user):
        sign_in_at(page, live_server.url, user.username, PASSWORD)

    return as_user
