"""Work is shared out among processes, so each does its arithmetic on one thread."""

import os


def use_one_blas_thread() -> None:
    """Call it before numpy is imported. On matrices this small, further threads only spin."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
