"""Compile a loop with numba on its first use, and keep the machine code for later runs.

A compiled function may be called from Python or from another one. It releases the GIL, so files
can be read side by side, and it divides by zero as numpy does.
"""

import hashlib
import sys
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import overload

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

COMPILING = "Compiling the signal code for this computer. It may take a minute, and is done once."
CLEAR_LINE = "\r\x1b[K"  # a progress bar may be on it

unsigned = np.uint64  # an index of this type is not tested for counting from the end


def compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile it so that it rounds exactly as it is written."""
    return _compile_on_use(function, fastmath=False)


def compiled_loosely(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile it with leave to reorder its arithmetic, and to assume that nothing is NaN."""
    return _compile_on_use(function, fastmath=True)


def compiled_in_place(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """As `compiled`, for one that makes no array. Its helpers then count no references."""
    return _compile_on_use(function, fastmath=False, _nrt=False)


def _compile_on_use(function: Callable[..., Result], **flags: bool) -> Callable[..., Result]:
    options: Any = {"nogil": True, "error_model": "numpy", **flags}

    @cache
    def entry_point() -> Callable[..., Result]:
        dispatcher = numba.njit(function, no_cfunc_wrapper=True, **options)  # type: ignore[call-overload]
        dispatcher._cache = _MachineCodeCache(function)
        return cast(Callable[..., Result], dispatcher)

    @wraps(function)
    def call(*arguments: Any) -> Result:
        return entry_point()(*arguments)

    # Inside another compiled function it needs no entry point, which is slow to compile.
    overload(call, jit_options=options, strict=False)(lambda *_: function)
    return call


class _MachineCodeCache(FunctionCache):
    """numba's own cache, with three changes, and a notice when it holds nothing."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Load without first setting up the compiler, which takes half a second and 50 MB."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            if loaded := self._load_overload(signature, context):
                return loaded
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep only the functions' names from the bitcode, which is slow to load.

        numba stores it for linking into other compiled functions, and no entry point is linked.
        """
        functions = result.library._get_module_for_linking().functions
        names = (f'@"{it.name}" = global i8 0\n' for it in functions if not it.is_declaration)
        result.library._shared_module = llvm.parse_assembly("".join(names))
        super().save_overload(signature, result)

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        """numba watches only the function's own file, not those of its helpers and constants."""
        folders = Path(self._py_func.__code__.co_filename).parent, Path(__file__).parent
        return *super()._index_key(signature, codegen), *map(_source_digest, folders)


@cache
def _announce_compiling() -> None:
    if sys.stderr and sys.stderr.isatty():
        print(CLEAR_LINE + COMPILING, file=sys.stderr)


@cache
def _source_digest(folder: Path) -> str:
    sources = (path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(b"".join(sources)).hexdigest()
