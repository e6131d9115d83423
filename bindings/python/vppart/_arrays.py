"""NumPy's arrays. NumPy is imported only when one is asked for."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from ._axes import Axis, integer, real
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, draw_of, if_valid
from ._native import SIZE_POINTER, blaming, ffi, lib

__tracebackhide__ = True

_MEMBER_TYPES = {"real": "f8", "i64": "i8", "u64": "u8"}

Side = int | Input[int]


def array_of(
    name: str, dtype: Any, shape: Side | Sequence[Side], element: Axis[Any] | None = None
) -> Input[Any]:
    """Arrays of booleans or numbers. A side of the shape is a number, or an input of one.

    The elements are any finite values of the dtype, or those of an axis. A complex one takes two.
    """
    import numpy as np

    kind = np.dtype(dtype)
    if kind.kind not in "biufc":
        raise TypeError(f"input {name!r}: {kind} is not a dtype of booleans or numbers")
    part = np.empty(0, kind).real.dtype
    axis = _every_value(np, part) if element is None else element
    _require_fit(np, name, axis, part)
    sides = [_side(name, side) for side in (shape if isinstance(shape, Sequence) else (shape,))]
    choices = np.array(axis._choices, part) if axis._choices else None

    def draw(case: Case) -> Any:
        lib.vppart_draw_group(case)
        lengths = [side(case) for side in sides]
        count, size = math.prod(lengths) * (kind.itemsize // part.itemsize), ffi.new(SIZE_POINTER)
        values = if_valid(case, lib.vppart_draw_values(case, axis._config, 0, count, count, size))
        lib.vppart_draw_end(case)
        numbers = np.frombuffer(ffi.buffer(values, 8 * size[0]), _MEMBER_TYPES[axis._member])
        return (
            (numbers.astype(part) if choices is None else choices[numbers])
            .view(kind)
            .reshape(lengths)
        )

    return Drawn(name, draw, may_be_key=False)


def _every_value(np: Any, dtype: Any) -> Axis[Any]:
    if dtype.kind == "b":
        return integer("element", 0, 1)
    if dtype.kind in "iu":
        return integer("element", np.iinfo(dtype).min, np.iinfo(dtype).max)
    if dtype.itemsize == 2:
        most = float(np.finfo(dtype).max)
        return real("element", -most, most, closed=True)
    return real("element", single_precision=dtype.itemsize == 4)


def _require_fit(np: Any, name: str, axis: object, dtype: Any) -> None:
    """A cast would truncate, wrap around, or give infinities that nobody asked for."""
    if not isinstance(axis, Axis) or axis._flags:
        raise TypeError(
            f"input {name!r}: its element {axis!r} is not an axis of numbers or choices"
        )
    is_real = axis._member == "real"
    if axis._choices:
        is_real = any(isinstance(each, float) and not each.is_integer() for each in axis._choices)
        if dtype.kind == "f":
            return
        lo, hi = min(axis._choices), max(axis._choices)
    elif axis._bounds:
        lo, hi = axis._bounds
    else:
        hi = (
            2**63 - 1
            if axis._member == "i64"
            else float(np.finfo("f4" if axis._single_precision else "f8").max)
        )
        lo = -hi
    if dtype.kind == "f":
        fits = max(-lo, hi) <= float(np.finfo(dtype).max)
    else:
        least, most = _every_value(np, dtype)._bounds
        fits = not is_real and least <= lo and hi <= most
    if not fits:
        raise InvalidArgumentError(f"input {name!r}: the values of {axis!r} do not all fit {dtype}")


def _side(name: str, side: Side) -> Callable[[Case], int]:
    def checked(length: Any) -> int:
        with blaming(f"the shape of input {name!r}"):
            if (number := operator.index(length)) < 0:
                raise InvalidArgumentError(f"the shape of input {name!r} has the side {number}")
        return number

    if isinstance(side, Input):
        return draw_of(name, side.map(checked))
    fixed = checked(side)
    return lambda _: fixed
