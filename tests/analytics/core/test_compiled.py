import os
import subprocess
import sys

HELPER = """
from analytics.core.compiled import compiled

@compiled
def step():
    return {step}
"""
CALLER = """
import sys
from analytics.core.compiled import compiled
from helper import step

@compiled
def after(number):
    return number + step()

print(after(1), "numba.np.arraymath" in sys.modules)
"""


def test_kept_code_loads_without_the_compiler_until_a_helper_in_another_file_changes(tmp_path):
    def run(step):
        (tmp_path / "helper.py").write_text(HELPER.format(step=step))
        command = [sys.executable, tmp_path / "caller.py"]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output(command, env=environment, text=True).split()

    (tmp_path / "caller.py").write_text(CALLER)

    assert [run(1), run(1), run(10)] == [["2", "True"], ["2", "False"], ["11", "True"]]
