"""How kernels are compiled and cached.

Kernels allocate nothing: Python hands them every array, in named tuples. That lets them run
without Numba's reference counting, which would otherwise touch each array of a tuple at each call.
"""

import hashlib
import logging
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
index = np.uint64  # for a hot loop: an unsigned index needs no test for counting from the end
Function = TypeVar("Function", bound=Callable[..., Any])

_FLAGS = {"_nrt": False, "error_model": "numpy"}
_log = logging.getLogger("antline")


def _build_id() -> str:
    digest = hashlib.sha256(os.environ.get("NUMBA_BOUNDSCHECK", "").encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        if re.search(
            rb"^@(kernel|inner|spliced|by_reference)|^from numba", text := source.read_bytes(), re.M
        ):
            digest.update(text)
    return digest.hexdigest()[:10]


_BUILD_ID = _build_id()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    # Numba's cache sees neither a changed callee in another file nor the bounds-check switch.
    # Its files are named after the function, so the name carries both.
    function.__qualname__ += f"_{_BUILD_ID}"
    try:
        compiled = numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_FLAGS)(function)
    except RuntimeError:  # no folder to cache in: compile in each process
        compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **_FLAGS)(function)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Compile a function into the kernels that call it. From Python it runs as Python."""
    return cast(
        Function, register_jitable(no_cfunc_wrapper=True, forceinline=True, **_FLAGS)(function)
    )


def spliced(function: Function) -> Function:
    """As `inner`, but copied into its callers before it is compiled.

    Only such a function may return part of an array. It also suits one that has a single caller
    and calls a lot itself: each level of `inner` compiles all that is below it once more.
    """
    return cast(Function, numba.njit(inline="always", **_FLAGS)(function))


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def floats(*shape: int) -> Floats:
    return np.zeros(shape, np.float64)


@inner
def copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@inner
def fill(target: NDArray[Any], value: float) -> None:
    for place in range(len(target)):
        target[place] = value


class _Notice(event.Listener):  # type: ignore[misc]
    given = threading.Event()

    def on_start(self, _: object) -> None:
        if not self.given.is_set():
            self.given.set()
            _log.warning("Compiling the solver for this machine. It takes under a minute, once.")

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def announcing_compilation() -> Iterator[None]:
    """Say why there is a wait, if a kernel turns out not to be in the cache."""
    with event.install_listener("numba:compile", _Notice()):
        yield
