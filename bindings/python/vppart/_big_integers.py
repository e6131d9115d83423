"""Integers past 64 bits."""

import operator
from typing import Any

from ._errors import InvalidArgumentError
from ._input import Drawn, Input
from ._native import blaming, ffi, lib

__tracebackhide__ = True

_MAX_BITS = 4096


def big_integer(name: str, lo: int | None = None, hi: int | None = None) -> Input[int]:
    """The integers in [lo, hi], of up to 4,096 bits. None means no bound."""
    least, most = _digits(name, lo), _digits(name, hi)
    if lo is not None and hi is not None and lo > hi:
        raise InvalidArgumentError(f"input {name!r} is [{lo}, {hi}], which is empty")
    return Drawn(name, lambda case: int(ffi.string(lib.vppart_draw_big_integer(case, least, most))))


def _digits(name: str, bound: int | None) -> Any:
    if bound is None:
        return ffi.NULL
    with blaming(f"a bound of input {name!r}"):
        number = operator.index(bound)
    if (bits := number.bit_length()) > _MAX_BITS:
        raise InvalidArgumentError(
            f"a bound of input {name!r} has {bits} bits; the limit is {_MAX_BITS}"
        )
    return b"%d" % number
