"""The manual shows the pictures that `make_pictures` makes, and no others."""

import re

from tests.manual.make_pictures import FOLDER, PICTURES, SAMPLE

MAX_BYTES = 2_500_000


def test_the_stored_and_the_shown_pictures_are_those_that_the_command_makes():
    made = {SAMPLE, *(f"{name}.png" for name in PICTURES)}
    pages = [FOLDER.parents[1] / "README.md", *FOLDER.parent.rglob("*.md")]
    text = "".join(page.read_text() for page in pages)
    assert {path.name for path in FOLDER.iterdir()} == made
    assert set(re.findall(r"pictures/([\w-]+\.\w+)", text)) == made


def test_the_pictures_are_small():
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) < MAX_BYTES
