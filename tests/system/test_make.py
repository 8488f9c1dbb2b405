"""Which Python `make` chooses, and what `make demo` would run."""

import shutil
import subprocess
import sys

import pytest

from tests.system.service import CHECKOUT


@pytest.fixture
def plan(tmp_path):
    """What `make demo` would do in a fresh clone, with only these Pythons on the PATH."""
    for name in ("Makefile", "pyproject.toml", "requirements.lock"):
        shutil.copy(CHECKOUT / name, tmp_path)

    def with_pythons(versions):
        for name, version in versions.items():
            pretend = f"import sys; sys.version_info = {version}; exec(sys.argv[2])"
            (tmp_path / name).write_text(f'#!/bin/sh\n{sys.executable} -S -c "{pretend}" "$@"\n')
            (tmp_path / name).chmod(0o700)
        command = [shutil.which("make"), "--dry-run", "demo"]
        path = {"PATH": str(tmp_path)}
        done = subprocess.run(command, cwd=tmp_path, env=path, capture_output=True, text=True)
        return done.stdout + done.stderr

    return with_pythons


@pytest.mark.parametrize(
    ("versions", "chosen"),
    [
        ({"python3.13": (3, 13, 1), "python3": (3, 9, 6)}, "python3.13"),
        ({"python3.11": "broken", "python3": (3, 14, 2)}, "python3"),
    ],
)
def test_a_suitable_python_installs_and_compiles_before_the_demo(plan, versions, chosen):
    steps = plan(versions)
    assert steps.startswith(f"{chosen} -m venv")
    assert steps.index("pip install") < steps.index("warm_up") < steps.index("kstride demo")


def test_with_none_it_says_what_to_install(plan):
    assert "needs Python 3.11 to 3.14" in plan({"python3": (3, 10, 0), "python": (3, 15, 0)})
