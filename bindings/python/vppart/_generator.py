"""Tests without a property: draw them and do with them what you will."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn, Self, Unpack

from . import _fast_path
from ._axes import Axis
from ._config import Config
from ._errors import Error, FullError, InvalidArgumentError
from ._input import Input
from ._native import ffi, lib, new_handle
from ._options import Options
from ._outcome import Test
from ._stream import Stream

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Python sees Ctrl-C only between calls, so a batch is drawn in calls of about this long.
_SECONDS_A_CALL = 0.02


class Generator(_fast_path.Iterator):
    """An iterator of tests, each a tuple with a value for each input.

    It ends only when a finite domain is exhausted. Threads may share it: their calls take turns.
    With inputs other than axes, it has only iteration and `seed`.
    """

    def __init__(self, *inputs: Input, **options: Unpack[Options]) -> None:
        self._open(Config(inputs, options, Options.__optional_keys__), lib.vppart_gen_new)

    @classmethod
    def load(cls, saved: bytes, *axes: Input, **options: Unpack[Options]) -> Self:
        """Goes on where a saved generator stopped. It needs the same axes and filter."""
        data = ffi.from_buffer("uint8_t[]", saved)
        config = Config(axes, options, Options.__optional_keys__)
        _require_axes(config, "load")
        generator = cls.__new__(cls)
        generator._open(
            config, lambda handle, out: lib.vppart_gen_load(handle, data, len(data), out)
        )
        return generator

    def _open(self, config: Config, make: Callable[..., int]) -> None:
        self._config = config
        self._stream = Stream(config) if config.domain.has_draws else None
        if self._stream is None:
            self._handle = new_handle("gen", lambda out: config.succeeded(make(config.handle, out)))
        self._domain = config.domain
        self._values = config.domain.new_values()
        self._lock = threading.RLock()
        self._in_call = False
        self._rows_a_call = 16
        calls_back = config.has_filter or config.domain.has_draws
        self._bypass = None if calls_back else _fast_path.Bypass(config, self._handle)
        self._next_arguments = self._bypass and self._bypass.arguments

    def __iter__(self) -> Self:
        return self

    def _next(self) -> Test:
        with self._lock:
            if self._stream is not None:
                return self._next_drawn(self._stream)
            if not self._call(lib.vppart_gen_next_values, self._values, len(self._values)):
                raise StopIteration
            test = self._domain.decode(self._values)
            if self._bypass:
                self._bypass.open()
            return test

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Generator cannot be copied or pickled; use save() and Generator.load()")

    @property
    def seed(self) -> int:
        """The seed, whether it was given or came from the operating system."""
        if self._stream is not None:
            return self._stream.seed()
        seed = ffi.new("uint64_t *")
        self._call(lib.vppart_gen_seed, seed)
        return int(seed[0])

    def observe(self, *test: Any) -> None:
        """Records a test that ran elsewhere, so that later ones keep away from it."""
        _require_axes(self._config, "observe")
        self._call(lib.vppart_gen_observe_values, self._domain.encode(test), len(test))

    def save(self) -> bytes:
        """What `Generator.load` needs to go on from here."""
        _require_axes(self._config, "save")
        size = ffi.new("size_t *")
        with self._lock:
            self._call(lib.vppart_gen_save, ffi.NULL, 0, size)
            data = ffi.new("uint8_t[]", size[0])
            self._call(lib.vppart_gen_save, data, len(data), size)
        return bytes(ffi.buffer(data))

    def batch(self, count: int) -> NDArray[np.float64]:
        """The next tests as the rows of an array: fewer than `count` if there are no more.

        A choice is given by its position, and flags by one bit each, in order. Integer axes that
        reach past 2**53 need `records`.
        """
        _require_axes(self._config, "batch")
        out = _empty(count, len(self._values), dtype="float64")
        return out[: self.fill(out)]

    def records(self, count: int) -> NDArray[np.void]:
        """Like `batch`, as a structured array with a field for each axis, and exact integers."""
        _require_axes(self._config, "records")
        names = [axis.name for axis in self._domain.axes]
        out = _empty(count, dtype=list(zip(names, self._domain.codes, strict=True)))
        return out[: self._draw(lib.vppart_gen_fill_values, ffi.from_buffer("vppart_value[]", out))]

    def fill(self, out: NDArray[np.float64]) -> int:
        """Like `batch`, into the caller's array. Returns the number of rows written."""
        _require_axes(self._config, "fill")
        view, axes = memoryview(out.data), len(self._values)
        if view.format != "d" or view.ndim != 2 or out.shape[1] != axes:
            raise InvalidArgumentError(
                f"the array is {out.dtype} of shape {out.shape}; it must be aligned float64 of "
                f"shape (tests, {axes})"
            )
        if view.readonly or not view.c_contiguous:
            raise InvalidArgumentError("the array must be writable and C-contiguous")
        if wide := self._domain.too_wide_for_floats:
            raise InvalidArgumentError(
                f"axis {wide[0]!r} reaches past 2**53, where float64 skips integers; use records()"
            )
        return self._draw(lib.vppart_gen_fill, ffi.from_buffer("double[]", out))

    def _next_drawn(self, stream: Stream) -> Test:
        if self._in_call:
            raise Error("an input or a filter may not use the generator that is calling it")
        try:
            self._in_call = True
            test = stream.next()
        except StopIteration as error:
            raise RuntimeError("an input or a filter raised StopIteration") from error
        finally:
            self._in_call = False
        if test is None:
            raise StopIteration
        return test

    def _draw(self, fill: Callable[..., int], out: Any) -> int:
        axes, written = len(self._values), ffi.new("size_t *")
        done, count = 0, len(out) // axes
        with self._lock:
            while done < count:
                rows, start = min(self._rows_a_call, count - done), time.perf_counter()
                try:
                    if not self._call(fill, out + done * axes, rows * axes, written):
                        break
                except FullError:
                    if done:
                        break
                    raise
                done += written[0]
                if time.perf_counter() - start > _SECONDS_A_CALL:
                    self._rows_a_call = (rows + 1) // 2
                elif written[0] == self._rows_a_call:
                    self._rows_a_call *= 2
        return done

    def _call(self, function: Callable[..., int], *arguments: Any) -> bool:
        with self._lock:
            if self._in_call:
                raise Error("a filter may not use the generator that is calling it")
            try:
                self._in_call = True
                if self._bypass:
                    self._bypass.close()
                return self._config.succeeded(function(self._handle, *arguments))
            finally:
                self._in_call = False


def _require_axes(config: Config, method: str) -> None:
    for input in config.domain.inputs if config.domain.has_draws else ():
        if not isinstance(input, Axis):
            raise InvalidArgumentError(
                f"{method}() needs inputs that are all axes, and {input.name!r} is not; "
                "iterate over the generator, with a seed to get the same tests again"
            )


def _empty(count: int, *row: int, dtype: Any) -> NDArray[Any]:
    try:
        import numpy as np
    except ModuleNotFoundError as error:
        error.add_note("vppart's batches need NumPy: pip install numpy")
        raise
    if count < 0:
        raise InvalidArgumentError(f"count is {count}; it must be 0 or more")
    return np.empty((count, *row), dtype)
