import os
from pathlib import Path

import pytest
from hypothesis import settings

SHARED_VARIABLE = "KSTRIDE_SHARED"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real recordings, which holds `formats/` and `datasets/`."""
    folder = os.environ.get(SHARED_VARIABLE)
    if not folder:
        pytest.skip(f"needs real recordings: set {SHARED_VARIABLE} (see docs/contributing.md)")
    return Path(folder).resolve()
