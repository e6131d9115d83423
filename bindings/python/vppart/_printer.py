"""As much of a drawn value's `repr` as the library keeps, without the cost of the rest."""

import dataclasses
import functools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ._labels import text_of
from ._native import shown_bytes

_MAX_CHARACTERS = 1 << 20
_NUMBERS_AT_ONCE = 1024
_NUMBERS = frozenset({int, float, bool, type(None)})
_STRINGS = frozenset({bytes, bytearray, str})


class _Pair(NamedTuple):
    """Its `__repr__` has the code of every named tuple's."""

    first: object
    second: object


class _FullError(Exception):
    pass


def shown(value: object) -> bytes:
    """The text of a value for the library, which is empty if the value cannot be printed."""
    return shown_bytes(text_of(value, start_of_repr, ""))


def shown_or_dots(value: object) -> bytes:
    """For a value that took no draws, which the library has no other way to show."""
    return shown(value) or b"..."


def start_of_repr(value: object) -> str:
    """It takes apart the built-in containers and plain records. Others are printed whole."""
    printer = _Printer()
    try:
        printer.print(value)
    except _FullError:
        pass
    except RecursionError:  # `repr` goes deeper, and knows how to show a value within itself.
        return repr(value)
    return "".join(printer.pieces)


class _Printer:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self._room = _MAX_CHARACTERS
        self._open: set[int] = set()

    def print(self, value: Any) -> None:
        kind: type = type(value)
        if kind in _STRINGS:
            self._put(repr(value[: self._room]))
        elif kind is list:
            self._enclose("[", value, "]")
        elif kind is tuple:
            self._enclose("(", value, ",)" if len(value) == 1 else ")")
        elif kind is dict:
            self._enclose("{", value, "}")
        elif _is_array_of_numbers(value):
            # NumPy's own text rounds, and leaves out the middle.
            self._put("array(")
            self.print(value.tolist())
            self._put(f", dtype={value.dtype.name!r})")
        elif kind not in _NUMBERS and _fields_of(kind):
            name = kind.__name__ if isinstance(value, tuple) else kind.__qualname__
            self._enclose(f"{name}(", value, ")")
        else:
            self._put(repr(value))

    def _enclose(self, opening: str, value: Any, closing: str) -> None:
        if id(value) in self._open:
            raise RecursionError
        self._open.add(id(value))
        self._put(opening)
        kind: type = type(value)
        if kind is dict:
            self._print_named((f"{key!r}: ", part) for key, part in value.items())
        elif kind is list or kind is tuple:
            self._print_elements(value)
        else:
            self._print_named((f"{name}=", getattr(value, name)) for name in _fields_of(kind))
        self._put(closing)
        self._open.remove(id(value))

    def _print_elements(self, values: Sequence[object]) -> None:
        for start in range(0, len(values), _NUMBERS_AT_ONCE):
            some = values[start : start + _NUMBERS_AT_ONCE]
            self._put(", " if start else "")
            if _NUMBERS.issuperset(map(type, some)):
                self._put(repr([*some])[1:-1])
            else:
                self._print_named(("", part) for part in some)

    def _print_named(self, parts: Iterable[tuple[str, object]]) -> None:
        for place, (name, part) in enumerate(parts):
            self._put(f", {name}" if place else name)
            self.print(part)

    def _put(self, text: str) -> None:
        self.pieces.append(text)
        self._room -= len(text)
        if self._room <= 0:
            raise _FullError


def _is_array_of_numbers(value: Any) -> bool:
    is_array = (type(value).__module__, type(value).__name__) == ("numpy", "ndarray")
    return is_array and value.dtype.kind in "biufc" and value.size > 0


@functools.lru_cache(256)
def _fields_of(kind: Any) -> tuple[str, ...]:
    """The fields that a class's `repr` shows, if `dataclass` or `namedtuple` has written that."""
    if getattr(kind.__repr__, "__code__", None) is _Pair.__repr__.__code__:
        return tuple(kind._fields)
    code = getattr(getattr(kind.__repr__, "__wrapped__", None), "__code__", None)
    is_generated = code is not None and code.co_filename == "<string>"
    if is_generated and "__repr__" in vars(kind) and "__dataclass_fields__" in vars(kind):
        return tuple(field.name for field in dataclasses.fields(kind) if field.repr)
    return ()
