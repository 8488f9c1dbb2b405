"""gunicorn's threaded worker, made to hand back memory when it has nothing to do."""

import ctypes
import sys
import time

import pyarrow as pa
from billiard.compat import mem_rss
from gunicorn.workers.gthread import ThreadWorker

from analytics.core import return_freed_memory

M_ARENA_MAX = -8  # from glibc's malloc.h
LARGE_GROWTH_KB = 60_000  # more than pages need; the typesetter and its fonts take this much
IDLE_FOR_S = 30
BUSY_CPU_S = 0.1  # health checks use less than this in IDLE_FOR_S


class WebWorker(ThreadWorker):
    """Trims its heap after requests. Once large and idle it ends, and gunicorn forks another."""

    def init_process(self) -> None:
        # Each thread would otherwise have a heap of its own, as large as its largest request.
        if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
            mallopt(M_ARENA_MAX, 1)
        pa.set_memory_pool(pa.system_memory_pool())
        self.first_size_kb, self.requests_when_trimmed = mem_rss(), 0
        self.note_busy()
        super().init_process()

    def note_busy(self) -> None:
        self.busy_at_s, self.cpu_then_s = time.monotonic(), time.process_time()

    def notify(self) -> None:
        """gunicorn calls this at least once a second, from the thread that accepts connections."""
        super().notify()
        if self.nr_conns:
            return
        if self.nr != self.requests_when_trimmed:
            self.requests_when_trimmed = self.nr
            return_freed_memory()
        if time.process_time() - self.cpu_then_s > BUSY_CPU_S:
            self.note_busy()
        is_idle = time.monotonic() - self.busy_at_s > IDLE_FOR_S
        if is_idle and mem_rss() - self.first_size_kb > LARGE_GROWTH_KB:
            sys.exit()
