"""Tables as frozen dataclasses of equally long arrays, stored as versioned Parquet."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, ClassVar, Self, cast

import numpy as np
from numpy.typing import DTypeLike

from analytics.core.arrays import Flags, Integers, half_precision
from analytics.core.errors import UnusableInputError
from analytics.core.memory import drain, return_freed_memory
from analytics.core.translation import gettext

if TYPE_CHECKING:  # it is slow to import, and only storing a table needs it
    import pyarrow as pa

VERSION_KEY = b"kstride_format_version"
HALF = np.dtype(np.float16)
TRIM_EVERY_BYTES = 2_000_000  # while absorbing

Columns = dict[str, tuple[np.dtype, tuple[int, ...]]]  # each one's type, and one row's shape


def column(dtype: DTypeLike, *shape: int) -> Any:
    """Declare a column; `shape` is that of one row's value, such as 3 for a vector."""
    return field(metadata={"dtype": np.dtype(dtype), "shape": shape})


def check_format_version(found: int, supported: int) -> None:
    if found > supported:
        raise UnusableInputError(
            gettext(
                "These results were stored by a newer Kstride (format {found}; this one reads up "
                "to {supported}). Upgrade Kstride to open them.",
                found=found,
                supported=supported,
            )
        )


def _declared_columns(kind: type["Table"]) -> Columns:
    return {spec.name: (spec.metadata["dtype"], spec.metadata["shape"]) for spec in fields(kind)}


# mypy does not take a dataclass's type for hashable.
_columns = cast(Callable[[type["Table"]], Columns], cache(_declared_columns))


@dataclass(frozen=True, eq=False)
class Table:
    """Subclasses declare their fields with `column`. A value that was not measured is NaN."""

    FORMAT_VERSION: ClassVar[int] = 1

    def __post_init__(self) -> None:
        rows = len(self)
        for name, (dtype, shape) in _columns(type(self)).items():
            values = getattr(self, name)
            if type(values) is not np.ndarray or values.dtype != dtype:
                values = half_precision(values) if dtype == HALF else np.asarray(values, dtype)
                object.__setattr__(self, name, values)
            if values.shape != (rows, *shape):
                raise ValueError(f"{name} has the shape {values.shape}, not {(rows, *shape)}")

    def __len__(self) -> int:
        return len(getattr(self, next(iter(_columns(type(self))))))

    def take(self, rows: Flags | Integers | slice) -> Self:
        return type(self)(**{name: getattr(self, name)[rows] for name in _columns(type(self))})

    @classmethod
    @cache
    def empty(cls) -> Self:
        return cls._unfilled(0)

    @classmethod
    def _unfilled(cls, rows: int) -> Self:
        columns = _columns(cls).items()
        return cls(**{name: np.empty((rows, *shape), dtype) for name, (dtype, shape) in columns})

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        if len(parts) < 2:
            return parts[0] if parts else cls.empty()
        names = _columns(cls)
        return cls(**{name: np.concatenate([getattr(p, name) for p in parts]) for name in names})

    @classmethod
    def absorb(cls, parts: list[Self]) -> Self:
        """Concatenate parts, emptying the list so that each is freed once it is copied."""
        whole, row, copied_bytes = cls._unfilled(sum(map(len, parts))), 0, TRIM_EVERY_BYTES
        for part in drain(parts):
            if copied_bytes >= TRIM_EVERY_BYTES:
                return_freed_memory()
                copied_bytes = 0
            rows = slice(row, row + len(part))
            for name, values in vars(part).items():
                getattr(whole, name)[rows] = values
                copied_bytes += values.nbytes
            row = rows.stop
        return whole

    def write_parquet(self, target: Path | IO[bytes]) -> None:
        import pyarrow as pa
        import pyarrow.parquet as pq

        columns = {name: _to_arrow(getattr(self, name)) for name in _columns(type(self))}
        table = pa.table(columns, metadata={VERSION_KEY: str(self.FORMAT_VERSION)})
        pq.write_table(table, target, use_dictionary=False, write_page_checksum=True)

    @classmethod
    def read_parquet(cls, source: Path | IO[bytes]) -> Self:
        import pyarrow.parquet as pq

        table = pq.ParquetFile(source, page_checksum_verification=True).read(use_threads=False)
        version = int(table.schema.metadata[VERSION_KEY])
        check_format_version(version, cls.FORMAT_VERSION)
        columns = {
            name: _to_numpy(table[name], shape)
            for name, (_, shape) in _columns(cls).items()
            if name in table.column_names
        }
        return cls(**(cls.upgrade(columns, version) if version < cls.FORMAT_VERSION else columns))

    @classmethod
    def upgrade(cls, columns: dict[str, np.ndarray], version: int) -> dict[str, np.ndarray]:
        """Today's columns, from those that an earlier version of the format stored."""
        return columns


def _to_arrow(values: np.ndarray) -> "pa.Array":
    import pyarrow as pa

    flat = pa.array(values.ravel())
    if values.ndim == 1:
        return flat
    return pa.FixedSizeListArray.from_arrays(flat, math.prod(values.shape[1:]))


def _to_numpy(values: "pa.ChunkedArray", shape: tuple[int, ...]) -> np.ndarray:
    whole = values.combine_chunks()
    flat = whole.flatten() if shape else whole
    return flat.to_numpy(zero_copy_only=False).reshape(len(whole), *shape)
