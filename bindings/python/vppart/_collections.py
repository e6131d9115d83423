"""Inputs that have a size: text, bytes, lists, sets and dicts."""

import operator
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ._axes import Axis, equal
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, T, draw_of, require_order
from ._native import SIZE_POINTER, blaming, ffi, lib

__tracebackhide__ = True

K = TypeVar("K")

_NO_LIMIT = int(ffi.cast("size_t", -1))


def text(
    name: str,
    alphabet: Iterable[str] | None = None,
    min_size: int = 0,
    max_size: int | None = None,
) -> Input[str]:
    """Strings of any Unicode but surrogates, or of an alphabet, the simplest character first."""
    least, most = sizes(name, min_size, max_size)
    letters = ffi.NULL if alphabet is None else _letters(name, alphabet)
    count = 0 if alphabet is None else len(letters)
    draw_text, new, unpack = lib.vppart_draw_text, ffi.new, ffi.unpack

    def draw(case: Case) -> str:
        size = new(SIZE_POINTER)
        return str(unpack(draw_text(case, letters, count, least, most, size), size[0]), "utf-8")

    return Drawn(name, draw)


def binary(name: str, min_size: int = 0, max_size: int | None = None) -> Input[bytes]:
    """Strings of bytes."""
    least, most = sizes(name, min_size, max_size)
    draw_bytes, new, buffer = lib.vppart_draw_bytes, ffi.new, ffi.buffer

    def draw(case: Case) -> bytes:
        size = new(SIZE_POINTER)
        return bytes(buffer(draw_bytes(case, least, most, size), size[0]))

    return Drawn(name, draw)


def list_of(
    name: str,
    element: Input[T],
    min_size: int = 0,
    max_size: int | None = None,
    unique: bool = False,
) -> Input[list[T]]:
    """Lists. With `unique`, no two elements are equal; they need not be hashable."""
    part, (least, most) = draw_of(name, element), sizes(name, min_size, max_size)
    if isinstance(element, Axis) and not unique:
        return Drawn(name, element._draw_list(least, most), may_be_key=False)
    begin, more, reject = lib.vppart_draw_list, lib.vppart_draw_more, lib.vppart_draw_reject

    def draw(case: Case) -> list[T]:
        values = []
        begin(case, least, most)
        while more(case):
            values.append(part(case))
        return values

    def draw_unique(case: Case) -> list[T]:
        values, is_new = [], _new_memory()
        begin(case, least, most)
        while more(case):
            if is_new(value := part(case)):
                values.append(value)
            else:
                reject(case)
        return values

    return Drawn(name, draw_unique if unique else draw, may_be_key=False)


def set_of(
    name: str, element: Input[T], min_size: int = 0, max_size: int | None = None
) -> Input[set[T]]:
    """Sets."""
    elements = list_of(name, element, min_size, max_size, unique=True)
    require_hashable(name, element)
    return Drawn(name, elements.map(set)._draw, may_be_key=False)


def dict_of(
    name: str, key: Input[K], value: Input[T], min_size: int = 0, max_size: int | None = None
) -> Input[dict[K, T]]:
    """Dicts, in the order in which their keys were drawn."""
    draw_key, draw_value = draw_of(name, key), draw_of(name, value)
    least, most = sizes(name, min_size, max_size)
    require_hashable(name, key)
    begin, more, reject = lib.vppart_draw_dict, lib.vppart_draw_more, lib.vppart_draw_reject

    def draw(case: Case) -> dict[K, T]:
        items: dict[K, T] = {}
        begin(case, least, most)
        while more(case):
            if (drawn := draw_key(case)) in items:
                reject(case)
            else:
                items[drawn] = draw_value(case)
        return items

    return Drawn(name, draw, may_be_key=False)


def require_hashable(name: str, key: Input[object]) -> None:
    if not key._may_be_key:
        raise TypeError(f"input {name!r}: its keys are not hashable; make them so, as .map(tuple)")


def sizes(name: str, min_size: int, max_size: int | None) -> tuple[int, int]:
    with blaming(f"the sizes {min_size!r} and {max_size!r} of input {name!r}"):
        least = operator.index(min_size)
        most = _NO_LIMIT if max_size is None else min(operator.index(max_size), _NO_LIMIT)
    if not 0 <= least <= most:
        raise InvalidArgumentError(
            f"input {name!r} has min_size={least} and max_size={max_size}; min_size must be from 0 "
            "to max_size"
        )
    return least, most


def _letters(name: str, alphabet: Iterable[str]) -> bytes:
    subject = f"the alphabet of input {name!r}"
    require_order(subject, alphabet)
    with blaming(subject):
        letters = dict.fromkeys(alphabet)
    for letter in letters:
        if not isinstance(letter, str) or len(letter) != 1:
            raise TypeError(f"{subject} has {letter!r}, which is not one character")
        if "\ud800" <= letter <= "\udfff":
            raise InvalidArgumentError(f"{subject} has the surrogate {letter!r}")
    if not letters:
        raise InvalidArgumentError(f"{subject} is empty; it needs at least one character")
    return "".join(letters).encode()


def _new_memory() -> Callable[[Any], bool]:
    """A function that says whether a value differs from all that it has been given."""
    keys: set[Any] = set()
    keyless: list[Any] = []

    def is_new(value: Any) -> bool:
        try:
            count = len(keys)
            keys.add(_key_of(value))
        except TypeError:
            if any(equal(value, other) for other in keyless):
                return False
            keyless.append(value)
            return True
        return len(keys) > count

    return is_new


def _key_of(value: Any) -> Any:
    """What is hashable and compares alike, so that a list of lists takes linear time."""
    kind = type(value)
    if kind is list:
        return _key_of, list, *map(_key_of, value)
    if kind is tuple:
        return tuple(map(_key_of, value))
    if kind is dict:
        return _key_of, dict, frozenset((key, _key_of(part)) for key, part in value.items())
    return frozenset(value) if kind is set else value
