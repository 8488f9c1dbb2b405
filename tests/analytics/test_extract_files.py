import signal
import subprocess
import sys
import threading
from concurrent.futures import CancelledError
from types import SimpleNamespace

import pytest

from analytics import extract_files
from analytics.core.errors import UnusableFileError
from tests.recordings import walk_csv

PATIENCE_S = 30
RECORDINGS = [SimpleNamespace(name=name) for name in "abc"]
STUCK_ANALYSIS = """
import signal, threading
from analytics import extract_files
from clinic.cli import main

def extract(recording, report):
    print(flush=True)
    threading.Event().wait()

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits none
extract_files.extract = extract
main()
"""


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(extract_files, "_usable_cores", lambda: 2)


def test_outcomes_keep_their_order_though_a_later_file_finishes_first(monkeypatch):
    last_was_begun = threading.Event()

    def extract(recording, report):
        if recording.name == "c":
            last_was_begun.set()
        assert recording.name != "a" or last_was_begun.wait(PATIENCE_S)
        raise UnusableFileError(recording.name, "It is empty.")

    monkeypatch.setattr(extract_files, "extract", extract)
    assert [fault.name for fault in extract_files.extract_all(RECORDINGS)] == ["a", "b", "c"]


def test_an_interruption_stops_the_other_thread(monkeypatch):
    begun, interrupted, stopped = (threading.Event() for _ in range(3))

    def extract(recording, report):
        if recording.name == "a":
            begun.wait(PATIENCE_S)
            raise KeyboardInterrupt
        begun.set()
        interrupted.wait(PATIENCE_S)
        with pytest.raises(CancelledError):
            report(0.5)
        stopped.set()

    monkeypatch.setattr(extract_files, "extract", extract)
    with pytest.raises(KeyboardInterrupt):
        extract_files.extract_all(RECORDINGS[:2])
    interrupted.set()
    assert stopped.wait(PATIENCE_S)


def test_ctrl_c_ends_the_command_though_a_thread_is_busy(tmp_path):
    (tmp_path / "walk.csv").write_bytes(walk_csv())
    command = [sys.executable, "-c", STUCK_ANALYSIS, "analyse", tmp_path, "--out", tmp_path / "out"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            _, said = process.communicate(timeout=PATIENCE_S)
        finally:
            process.kill()
    assert (process.returncode, said.strip()) == (1, b"Aborted!")
    assert not (tmp_path / "out").exists()
