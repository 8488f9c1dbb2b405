"""Keeping a few processes running, and taking them all down together."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Self

from setproctitle import setproctitle

POLL_S = 0.25
STOP_GRACE_S = 5
MIN_HEALTHY_S = 15  # a process that ends sooner than this cannot start
MAX_FALSE_STARTS = 3
STOP_POLL_S = 0.02
STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
PR_SET_PDEATHSIG = 1
FORK = multiprocessing.get_context("fork")


@dataclass(frozen=True)
class Program:
    name: str
    run: Callable[[], object]  # called in a fork of the supervisor
    stop_signal: signal.Signals = signal.SIGTERM
    runs_once: bool = False


class ProgramFailedError(Exception):
    pass


@dataclass
class _Child:
    program: Program
    process: BaseProcess
    started_s: float
    false_starts: int


class Supervisor:
    """Inside `with`, SIGTERM and Ctrl-C end `wait_until`; leaving it stops every process."""

    def __init__(self, log_folder: Path) -> None:
        self._log_folder = log_folder
        self._children: dict[str, _Child] = {}
        self._stopping = threading.Event()

    def __enter__(self) -> Self:
        self._log_folder.mkdir(exist_ok=True)
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: self._stopping.set())
        return self

    def __exit__(self, *exception: object) -> None:
        # In reverse, so that the broker outlives those who talk to it.
        children = list(reversed(self._children.values()))
        for group in (children[:-1], children[-1:]):
            _stop(group)

    def start(self, program: Program, false_starts: int = 0) -> None:
        process = FORK.Process(target=_become, args=(program, self._log_path(program)))
        process.start()
        self._children[program.name] = _Child(program, process, time.monotonic(), false_starts)

    def wait_until(self, condition: Callable[[], bool]) -> bool:
        """Restart what dies until the condition holds. False means that we were told to stop."""
        while not self._stopping.wait(POLL_S):
            if condition():
                return True
            for child in list(self._children.values()):
                self._revive(child)
        return False

    def _revive(self, child: _Child) -> None:
        status = child.process.exitcode
        if status is None or (status == 0 and child.program.runs_once) or self._stopping.is_set():
            return
        ran_well = time.monotonic() - child.started_s >= MIN_HEALTHY_S
        false_starts = 0 if ran_well and not child.program.runs_once else child.false_starts + 1
        if false_starts >= MAX_FALSE_STARTS:
            log_path = self._log_path(child.program)
            raise ProgramFailedError(f"The {child.program.name} keeps stopping. See {log_path}.")
        self.start(child.program, false_starts)

    def _log_path(self, program: Program) -> Path:
        return self._log_folder / f"{program.name}.log"


def run_in_a_fork(work: Callable[[], None]) -> None:
    """Run it in a process that then ends, so that what it loads is in no later fork's memory."""
    with ProcessPoolExecutor(1, FORK, _die_with_parent) as pool:
        pool.submit(work).result()


def _die_with_parent() -> None:
    """Even a supervisor that is killed outright leaves nothing behind."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def _become(program: Program, log_path: Path) -> None:
    _die_with_parent()
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    with log_path.open("ab") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
    setproctitle(f"kstride {program.name}")
    program.run()


def _stop(children: Sequence[_Child]) -> None:
    for child in children:
        if child.process.is_alive() and child.process.pid:
            os.kill(child.process.pid, child.program.stop_signal)
    deadline_s = time.monotonic() + STOP_GRACE_S
    for child in children:
        # `join` with a timeout would wait for ever for a process that has called exec.
        while child.process.is_alive() and time.monotonic() < deadline_s:
            time.sleep(STOP_POLL_S)
        child.process.kill()
        child.process.join()
