"""Tables as frozen dataclasses of equally long arrays, stored as versioned Parquet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import IO, Any, ClassVar, Self

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import DTypeLike

from analytics.arrays import Flags, Integers
from analytics.errors import UnusableInputError

VERSION_KEY = b"kstride_format_version"


def column(dtype: DTypeLike, *shape: int) -> Any:
    """Declare a column; `shape` is that of one row's value, such as 3 for a vector."""
    return field(metadata={"dtype": np.dtype(dtype), "shape": shape})


def check_format_version(found: int, supported: int) -> None:
    if found > supported:
        raise UnusableInputError(
            f"These results were stored by a newer Kstride (format {found}; this one reads up to "
            f"{supported}). Upgrade Kstride to open them."
        )


@dataclass(frozen=True, eq=False)
class Table:
    """Subclasses declare their fields with `column`. A value that was not measured is NaN."""

    FORMAT_VERSION: ClassVar[int] = 1

    def __post_init__(self) -> None:
        rows = len(self)
        for spec in fields(self):
            values = np.asarray(getattr(self, spec.name), dtype=spec.metadata["dtype"])
            expected = (rows, *spec.metadata["shape"])
            if values.shape != expected:
                raise ValueError(f"{spec.name} has the shape {values.shape}, not {expected}")
            object.__setattr__(self, spec.name, values)

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, rows: Flags | Integers | slice) -> Self:
        return type(self)(**{spec.name: getattr(self, spec.name)[rows] for spec in fields(self)})

    @classmethod
    def empty(cls) -> Self:
        return cls(**{spec.name: np.empty((0, *spec.metadata["shape"])) for spec in fields(cls)})

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        if not parts:
            return cls.empty()
        names = [spec.name for spec in fields(cls)]
        return cls(**{name: np.concatenate([getattr(p, name) for p in parts]) for name in names})

    def write_parquet(self, target: Path | IO[bytes]) -> None:
        columns = {spec.name: _to_arrow(getattr(self, spec.name)) for spec in fields(self)}
        table = pa.table(columns, metadata={VERSION_KEY: str(self.FORMAT_VERSION)})
        pq.write_table(table, target, use_dictionary=False, write_page_checksum=True)

    @classmethod
    def read_parquet(cls, source: Path | IO[bytes]) -> Self:
        table = pq.ParquetFile(source, page_checksum_verification=True).read(use_threads=False)
        check_format_version(int(table.schema.metadata[VERSION_KEY]), cls.FORMAT_VERSION)
        shapes = {spec.name: spec.metadata["shape"] for spec in fields(cls)}
        return cls(**{name: _to_numpy(table[name], shape) for name, shape in shapes.items()})


def _to_arrow(values: np.ndarray) -> pa.Array:
    flat = pa.array(values.ravel())
    if values.ndim == 1:
        return flat
    return pa.FixedSizeListArray.from_arrays(flat, math.prod(values.shape[1:]))


def _to_numpy(values: pa.ChunkedArray, shape: tuple[int, ...]) -> np.ndarray:
    whole = values.combine_chunks()
    flat = whole.flatten() if shape else whole
    return flat.to_numpy(zero_copy_only=False).reshape(len(whole), *shape)
