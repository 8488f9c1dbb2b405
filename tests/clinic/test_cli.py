"""`kstride` lists its commands without importing them."""

import subprocess
import sys

from clinic.cli import COMMANDS

HELP_AND_MODULES = """
import sys
from clinic.cli import main
main(["--help"], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""


def test_help_names_every_command_and_imports_none():
    done = subprocess.run(
        [sys.executable, "-c", HELP_AND_MODULES], capture_output=True, text=True, check=True
    )
    listed = done.stdout.partition("Commands:\n")[2].splitlines()
    assert [line.split()[0] for line in listed] == sorted(COMMANDS)
    unwanted = {"numpy", "django", "pydantic", *(module for module, _ in COMMANDS.values())}
    assert not unwanted & set(done.stderr.split())
