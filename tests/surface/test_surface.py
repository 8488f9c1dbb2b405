"""What has been promised must stay true, and nothing is promised by accident."""

import re
from pathlib import Path

import pytest

import analytics
from tests.recordings import walk_upload
from tests.surface import describe

SNAPSHOTS = Path(__file__).with_name("snapshots")


@pytest.fixture
def check(request):
    def compare(name, lines):
        path, today = SNAPSHOTS / f"{name}.txt", set(lines)
        promised = set(path.read_text().splitlines())
        assert sorted(promised - today) == [], "These promises have been broken."
        if request.config.option.extend_surface:
            path.write_text("".join(f"{line}\n" for line in sorted(today)))
        else:
            assert sorted(today - promised) == [], "To promise these, run with --extend-surface."

    return compare


@pytest.mark.parametrize("name", ["commands", "settings", "routes", "api", "library"])
def test_the_surface_is_as_promised(name, check):
    check(name, getattr(describe, name)())


def test_the_tables_are_as_promised(check, tmp_path):
    recording = tmp_path / "walk.csv"
    recording.write_bytes(walk_upload(recording.name).read())

    check("tables", describe.tables(analytics.analyse(recording)))


def test_the_manual_names_every_command_setting_and_export():
    pages = [describe.CHECKOUT / "README.md", *describe.CHECKOUT.glob("docs/*.md")]
    manual = "\n".join(page.read_text() for page in pages)
    commands = [name.split()[-1] for name in describe.command_names()]

    unnamed = [name for name in commands if not re.search(rf"(kstride |\| `){name}\b", manual)]
    unnamed += [it for it in [*describe.settings(), *analytics.__all__] if f"`{it}`" not in manual]

    assert unnamed == []
