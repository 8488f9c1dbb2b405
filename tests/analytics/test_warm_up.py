import io
import subprocess
import sys

import pytest

from analytics.core import compiled
from tests.analytics.readers import files
from tests.recordings import walk_csv

WARM_UP_AND_ANALYSE = """
import sys
from analytics import analyse
from analytics.core.compiled import _MachineCodeCache
from analytics.readers.tables import delimited
from analytics.warm_up import warm_up

warm_up()
_MachineCodeCache.load_overload = lambda cache, *_: sys.exit(f"{cache._py_func} was not ready")
for delimited.MIN_COMPILED_BYTES in (delimited.MIN_COMPILED_BYTES, 0):
    for path in sys.argv[1:]:
        analyse(path)
"""


def test_no_ordinary_file_needs_a_loop_that_was_not_compiled(tmp_path):
    contents = [
        walk_csv(),
        files.cwa(),
        files.ximu3(binary=False),
        files.gt3x(b"".join(map(files.gt3x_second, range(20)))),
    ]
    paths = [tmp_path / str(number) for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    subprocess.run([sys.executable, "-c", WARM_UP_AND_ANALYSE, *paths], check=True)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_compiling_is_announced_once_and_only_on_a_terminal(monkeypatch, is_terminal):
    said = io.StringIO()
    said.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", said)
    monkeypatch.setattr(compiled._MachineCodeCache, "_load_overload", lambda *_: None)
    monkeypatch.setattr(compiled._MachineCodeCache, "save_overload", lambda *_: None)
    compiled._announce_compiling.cache_clear()
    double = compiled.compiled(lambda number: 2 * number)
    assert (double(2), double(0.25)) == (4, 0.5)
    assert said.getvalue().count(compiled.COMPILING) == is_terminal
