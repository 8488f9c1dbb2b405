"""`python -m tests.system.make_release`: keep a data folder and a backup of this release."""

import shutil
import subprocess
import tempfile

from analytics.version import __version__
from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, run_scripts

target = CHECKOUT / "tests/system/releases" / __version__
target.mkdir()  # fails if it is there: what a release wrote is never replaced
with tempfile.TemporaryDirectory() as folder:
    environment = clean_environment(KSTRIDE_DATA=folder, SECRET_KEY="only-for-tests")
    subprocess.run([KSTRIDE, "manage", "migrate", "-v0"], env=environment, check=True)
    run_scripts(environment, "fill_clinic")
    subprocess.run([KSTRIDE, "backup", target / "backup.zip"], env=environment, check=True)
    shutil.make_archive(str(target / "data"), "zip", folder)
