"""Some or all of a list of values, none twice."""

from collections.abc import Iterable

from ._collections import sizes
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, T, require_order
from ._labels import labels_of
from ._native import SIZE_POINTER, ffi, lib, shown_array

__tracebackhide__ = True


def permutation(name: str, values: Iterable[T]) -> Input[list[T]]:
    """Lists of all the values, in any order. A failure shrinks toward the given one."""
    listed = _listed(name, values)
    return _selection(name, listed, len(listed), len(listed), is_shuffled=True)


def subset(
    name: str, values: Iterable[T], min_size: int = 0, max_size: int | None = None
) -> Input[list[T]]:
    """Lists of some of the values, in their given order."""
    listed, (least, most) = _listed(name, values), sizes(name, min_size, max_size)
    if least > len(listed):
        raise InvalidArgumentError(f"input {name!r} has min_size={least}, but {len(listed)} values")
    return _selection(name, listed, least, most, is_shuffled=False)


def _listed(name: str, values: Iterable[T]) -> list[T]:
    require_order(f"input {name!r}", values)
    return [*values]


def _selection(
    name: str, values: list[T], least: int, most: int, *, is_shuffled: bool
) -> Input[list[T]]:
    labels = shown_array(labels_of(values))

    def draw(case: Case) -> list[T]:
        size = ffi.new(SIZE_POINTER)
        places = lib.vppart_draw_selection(
            case, labels, len(values), least, most, is_shuffled, size
        )
        return [values[places[index].u64] for index in range(size[0])]

    return Drawn(name, draw, may_be_key=False)
