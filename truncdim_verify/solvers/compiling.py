"""Loops that run as plain Python on a small case, and are compiled by numba for a hard one.

A *kernel* is a function of numbers, arrays and named tuples of arrays. It allocates nothing, so
that numba need not count references, and it runs without the interpreter lock. Whatever it calls
is marked `@helper` and lies in its own file, since the cache notices no other file's functions.
Arithmetic must stay within 64 signed bits, where both ways of running it agree.
"""

import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from numbers import Number
from types import ModuleType
from typing import Any, TypeVar, cast

from numpy.typing import NDArray

from .. import clock

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# A small case is interpreted for this long before numba is loaded.
PATIENCE_SECONDS = 0.4
# Longer than it takes to load numba and cached kernels, and far shorter than compiling them.
LOADING_SECONDS = 2.0
# Each of these shortens compiling. No kernel divides by zero.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
_WORD = 2**64 - 1

_new_helpers: list[Callable[..., Any]] = []
_kernels: dict[Callable[..., Any], Any] = {}
_warming: dict[Callable[[], None], threading.Thread] = {}
_lock = threading.Lock()


class Compiler:
    """Hands out the kernels for one case: compiled, unless the case is small and has a `warm_up`.

    That is a function that calls each of its kernels compiled. If the small case proves hard, it
    runs in a thread and takes turns with the case, which may well be finished first.
    """

    def __init__(self, warm_up: Callable[[], None] | None = None) -> None:
        self._warm_up = warm_up
        # Once numba is loaded, little is saved by waiting.
        self._until = time.monotonic() + (0 if _kernels else PATIENCE_SECONDS)

    @property
    def is_on(self) -> bool:
        if self._warm_up is None:
            return True
        return self._warm_up in _warming and not _warming[self._warm_up].is_alive()

    def __call__(self, kernel: Function) -> Function:
        if self._warm_up and not self.is_on and time.monotonic() >= self._until:
            self._give_way(self._warm_up)
        return compiled(kernel) if self.is_on else kernel

    def _give_way(self, warm_up: Callable[[], None]) -> None:
        """The thread gets little done while this one wants the interpreter lock."""
        with _lock:
            is_new = warm_up not in _warming
            if is_new:
                thread = threading.Thread(target=warm_up)
                thread.start()
                _warming[warm_up] = thread
        _warming[warm_up].join(LOADING_SECONDS if is_new else PATIENCE_SECONDS)
        self._until = time.monotonic() + PATIENCE_SECONDS


def helper(function: Function) -> Function:
    """Let kernels call this function."""
    _new_helpers.append(function)
    return function


def compiled(kernel: Function) -> Function:
    """Its first call compiles it, or loads it from the disk."""
    with _lock:
        if kernel not in _kernels:
            numba = _numba()
            if numba.config.DISABLE_JIT:
                return kernel
            while _new_helpers:
                numba.extending.register_jitable(**_OPTIONS)(_new_helpers.pop())
            try:
                dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(kernel)
            except (RuntimeError, OSError):  # No folder for a cache is writable.
                dispatcher = numba.njit(nogil=True, **_OPTIONS)(kernel)
            _kernels[kernel] = _with_safe_cache(dispatcher)
        return cast(Function, _kernels[kernel])


def _with_safe_cache(dispatcher: Any) -> Any:
    """A cache that is damaged or cannot be written is a miss. Making up for one is not timed."""
    stored, obtain = dispatcher._cache, dispatcher.compile
    if index := getattr(stored, "_cache_file", None):
        index._source_stamp = index._source_stamp, _constants(dispatcher.py_func)
    load, save, off_the_clock = stored.load_overload, stored.save_overload, ExitStack()

    def load_or_miss(*arguments: Any) -> Any:
        try:
            if found := load(*arguments):
                return found
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                stored.flush()
        off_the_clock.enter_context(clock.stopped(clock.COMPILING))
        return None

    def save_if_possible(*arguments: Any) -> None:
        with suppress(Exception):
            save(*arguments)

    def load_or_compile(signature: Any) -> Any:
        # numba compiles in one thread at a time, under this lock.
        with _numba().core.compiler_lock.global_compiler_lock, off_the_clock:
            return obtain(signature)

    stored.load_overload, stored.save_overload = load_or_miss, save_if_possible
    dispatcher.compile = load_or_compile
    return dispatcher


def _constants(kernel: Callable[..., Any]) -> str:
    """What numba freezes into a kernel: the constants of its file, and of our modules there."""
    modules = (x for x in kernel.__globals__.values() if isinstance(x, ModuleType))
    ours = (vars(x) for x in modules if x.__name__.startswith(__package__.partition(".")[0]))
    items = (item for names in (kernel.__globals__, *ours) for item in names.items())
    return repr([(n, x) for n, x in items if isinstance(x, Number | tuple) and n[:2] != "__"])


def count_bits(word: Any) -> int:
    return (int(word) & _WORD).bit_count()


def lowest_bit(word: Any) -> int:
    """The position of the lowest bit of a word that is not 0."""
    return (int(word) & -int(word)).bit_length() - 1


@cache
def _numba() -> Any:
    """The library, taught to make one instruction of each of the two functions above."""
    import numba.extending

    def teach(function: Callable[[Any], int], emit: Callable[..., Any]) -> None:
        def typed(_: Any, word: Any) -> Any:
            return numba.int64(numba.int64), emit

        instruction = numba.extending.intrinsic(typed)
        numba.extending.overload(function)(lambda word: lambda word: instruction(word))

    def trailing_zeros(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        return builder.cttz(words[0], context.get_constant(numba.boolean, False))

    teach(count_bits, lambda context, builder, signature, words: builder.ctpop(words[0]))
    teach(lowest_bit, trailing_zeros)
    return numba
