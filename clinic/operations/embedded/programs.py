"""The programs of the embedded service: its site, workers and scheduler."""

import os
import runpy
import signal
import sys
from collections.abc import Sequence
from functools import partial

from billiard.compat import mem_rss

from clinic.operations.embedded.supervisor import Program

ANALYSIS_PROCESSES = max(2, min(os.cpu_count() or 2, 4))
# A process that has grown by this much has analysed. It is replaced once the queue is empty, since
# only an exit gives back the memory of compiled code and models.
ANALYSIS_GROWTH_KB = 20_000
CELERY = ("celery", "--app", "clinic.celery", "--quiet")
WORKER = (*CELERY, "worker", "--without-mingle", "--without-gossip", "--without-heartbeat")


def external_program(name: str, command: Sequence[str], runs_once: bool = False) -> Program:
    return Program(name, partial(os.execv, command[0], list(command)), runs_once=runs_once)


def one_off_program(name: str, module: str, *arguments: str) -> Program:
    # -P keeps the working folder, which may hold anything, off the import path.
    return external_program(name, [sys.executable, "-P", "-m", module, *arguments], runs_once=True)


def site_and_workers(address: str) -> list[Program]:
    """They stay forks of this process, and so share the memory of all that it has imported."""
    analysis = ("--queues", "analysis", "--concurrency", str(ANALYSIS_PROCESSES))
    replaced = ("--max-memory-per-child", str(mem_rss() + ANALYSIS_GROWTH_KB))
    quick = ("--queues", "quick", "--pool", "threads", "--concurrency", "4")
    site = ("gunicorn", "--config", "python:clinic.gunicorn", "--bind", address)
    # SIGQUIT does not wait for a running analysis, which the next start takes up again.
    return [
        Program("analysis-worker", partial(_run, *WORKER, *analysis, *replaced), signal.SIGQUIT),
        Program("quick-worker", partial(_run, *WORKER, *quick), signal.SIGQUIT),
        Program("scheduler", partial(_run, *CELERY, "beat")),
        Program("site", partial(_run, *site), signal.SIGQUIT),
    ]


def _run(module: str, *arguments: str) -> None:
    """As `python -m`, but in this process."""
    sys.argv = [module, *arguments]
    runpy.run_module(module, run_name="__main__")
