"""Keeps pyarrow from loading pandas, which Kstride never uses, wherever it is installed."""

import sys

import pyarrow as pa


def keep_pandas_unloaded() -> None:
    """pyarrow looks for it once, when it first converts an array. It takes 40 MB a process."""
    if "pandas" not in sys.modules:
        sys.modules["pandas"] = None  # type: ignore[assignment]
        pa.array([0.0]).to_numpy()
        del sys.modules["pandas"]
