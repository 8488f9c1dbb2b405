import gzip
import re
from pathlib import Path
from urllib.parse import urljoin

import pytest
from django.contrib.staticfiles import finders
from django.templatetags.static import static

from clinic.runtime import static_files

GZIP = {"Accept-Encoding": "gzip, deflate, br"}
A_YEAR = "public, max-age=31536000, immutable"


@pytest.fixture
def folder(tmp_path, settings):
    """Static files of the test's own. `restart` forgets what a process remembers of them."""
    settings.STATICFILES_DIRS = [tmp_path]
    restart()
    yield tmp_path
    restart()


def restart():
    static_files._paths.cache_clear()
    static_files._fingerprint.cache_clear()


def test_a_file_is_compressed_and_kept_for_a_year(client):
    response = client.get(static("css/base.css"), headers=GZIP)
    assert gzip.decompress(response.content) == Path(finders.find("css/base.css")).read_bytes()
    assert response["Content-Type"] == "text/css; charset=utf-8"
    assert response["Cache-Control"] == A_YEAR
    assert response["Vary"] == "Accept-Encoding"


@pytest.mark.parametrize("accepted", ["", "identity", "br, gzip;q=0"])
def test_a_client_without_gzip_gets_the_plain_file(client, accepted):
    response = client.get(static("css/base.css"), headers={"Accept-Encoding": accepted})
    assert response.content == Path(finders.find("css/base.css")).read_bytes()
    assert "Content-Encoding" not in response


def test_a_module_that_another_imports_is_kept_too(client):
    response = client.get(urljoin(static("js/upload.js"), "./tus.js"))
    assert response["Cache-Control"] == A_YEAR
    assert "javascript" in response["Content-Type"]


def test_an_address_changes_with_its_file_or_one_beside_it(folder):
    addresses = []
    for name, text in [("a.js", "1"), ("a.js", "1"), ("a.js", "2"), ("b.js", "2"), ("b.js", "3")]:
        (folder / name).write_text(text)
        restart()
        addresses.append(static("a.js"))
    assert addresses[0] == addresses[1]
    assert len(set(addresses)) == 4


@pytest.mark.parametrize("address", ["/static/css/base.css", "/static/0123456789ab/css/base.css"])
def test_without_its_own_fingerprint_a_file_is_kept_only_briefly(client, address):
    assert client.get(address)["Cache-Control"] == "public, max-age=60"


@pytest.mark.parametrize("name", ["css", "css/missing.css", "../pyproject.toml"])
def test_nothing_else_is_served(client, db, name):
    assert client.get(f"/static/{name}").status_code == 404


def test_every_file_that_a_template_names_exists(settings):
    (templates,) = settings.TEMPLATES[0]["DIRS"]
    text = "".join(path.read_text() for path in templates.rglob("*.html"))
    names = set(re.findall(r"{% static '(.+?)'", text))
    assert "css/base.css" in names
    assert all(static(name).endswith(name) for name in names)


def test_a_page_is_never_compressed(client, db):
    response = client.get("/", headers=GZIP, follow=True)
    assert b"csrfmiddlewaretoken" in response.content
    assert "Content-Encoding" not in response
