"""What a command costs, from its start to its exit."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

# A user sets none of these, so no process here gets them.
ENVIRONMENT = {name: value for name, value in os.environ.items() if "_NUM_THREADS" not in name}
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    cpu_s: float  # of all its threads, and of any child processes
    wall_s: float
    peak_mb: float  # of its largest process; the commands measured here have only one


def cost_of(*command, **variables):
    """A process inherits its parent's peak memory, so this file is run as a small go-between."""
    go_between = [sys.executable, "-I", "-S", __file__, *command]
    figures = subprocess.check_output(go_between, env=ENVIRONMENT | variables)
    return Cost(*map(float, figures.split()))


if __name__ == "__main__":
    began_s = time.perf_counter()
    process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall_s = time.perf_counter() - began_s
    print(usage.ru_utime + usage.ru_stime, wall_s, usage.ru_maxrss * MAXRSS_BYTES / 1e6)
    sys.exit(os.waitstatus_to_exitcode(status))
