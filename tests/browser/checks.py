"""What many browser tests do."""

from axe_playwright_python.sync_playwright import Axe


def sign_in_at(page, url, username, password):
    page.goto(url)
    page.fill("input[name=login]", username)
    page.fill("input[name=password]", password)
    page.press("input[name=password]", "Enter")
    page.wait_for_url(lambda address: "login" not in address)


def assert_accessible(page):
    """No serious axe finding, and no sideways scrolling at the page's present width."""
    serious = [
        (violation["id"], [node["html"][:120] for node in violation["nodes"][:3]])
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
    assert serious == []
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
