"""Inputs that are made of others."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar, overload

from ._errors import Error, InvalidArgumentError
from ._input import Case, Drawn, Input, T, draw_of, draws_of, if_valid, require_function
from ._lease import Discard
from ._native import blaming, ffi, lib, shown_array

__tracebackhide__ = True

_DRAWS_PER_LOOK_AT_THE_STACK = 8

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
Weights = Sequence[float] | None


def just(name: str, value: T) -> Input[T]:
    """Always this very object."""
    return Drawn(name, lambda _: value, may_be_key=type(value).__hash__ is not None)


@overload
def tuple_of(name: str, a: Input[A], /) -> Input[tuple[A]]: ...
@overload
def tuple_of(name: str, a: Input[A], b: Input[B], /) -> Input[tuple[A, B]]: ...
@overload
def tuple_of(name: str, a: Input[A], b: Input[B], c: Input[C], /) -> Input[tuple[A, B, C]]: ...
@overload
def tuple_of(
    name: str, a: Input[A], b: Input[B], c: Input[C], d: Input[D], /
) -> Input[tuple[A, B, C, D]]: ...
@overload
def tuple_of(name: str, *parts: Input[Any]) -> Input[tuple[Any, ...]]: ...
def tuple_of(name: str, *parts: Input[Any]) -> Input[tuple[Any, ...]]:
    """Tuples with a value of each part."""
    draws, begin, end = draws_of(name, parts), lib.vppart_draw_group, lib.vppart_draw_end

    def draw(case: Case) -> tuple[Any, ...]:
        values = []
        begin(case)
        for part in draws:
            values.append(part(case))
        end(case)
        return tuple(values)

    return Drawn(name, draw, may_be_key=all(part._may_be_key for part in parts))


def optional(name: str, element: Input[T]) -> Input[T | None]:
    """None, or a value of `element`."""
    part, begin, end = draw_of(name, element), lib.vppart_draw_optional, lib.vppart_draw_end

    def draw(case: Case) -> T | None:
        value = part(case) if begin(case) else None
        end(case)
        return value

    return Drawn(name, draw, may_be_key=element._may_be_key)


@overload
def one_of(name: str, a: Input[A], b: Input[B], /, *, weights: Weights = None) -> Input[A | B]: ...
@overload
def one_of(
    name: str, a: Input[A], b: Input[B], c: Input[C], /, *, weights: Weights = None
) -> Input[A | B | C]: ...
@overload
def one_of(
    name: str, a: Input[A], b: Input[B], c: Input[C], d: Input[D], /, *, weights: Weights = None
) -> Input[A | B | C | D]: ...
@overload
def one_of(name: str, *alternatives: Input[T], weights: Weights = None) -> Input[T]: ...
def one_of(name: str, *alternatives: Input[Any], weights: Weights = None) -> Input[Any]:
    """A value of any of the alternatives. A failure shrinks toward the first.

    With `weights`, one for each alternative, their chances are in that proportion.
    """
    draws, end = draws_of(name, alternatives), lib.vppart_draw_end
    if not draws:
        raise InvalidArgumentError(f"input {name!r} has no alternatives; it needs at least one")
    labels, count = shown_array(part.name for part in alternatives), len(draws)
    begin, arguments = lib.vppart_draw_variant, [labels, count]
    if weights is not None:
        with blaming(f"the weights of input {name!r}"):
            if len(weights) != count or not all(0 < weight < math.inf for weight in weights):
                raise InvalidArgumentError(
                    f"input {name!r} needs {count} positive weights, and has {weights!r}"
                )
            begin, arguments = (
                lib.vppart_draw_weighted,
                [labels, ffi.new("double[]", [*weights]), count],
            )

    def draw(case: Case) -> Any:
        value = draws[begin(case, *arguments)](case)
        end(case)
        return value

    return Drawn(name, draw, may_be_key=all(part._may_be_key for part in alternatives))


def recursive(name: str, leaf: Input[A], extend: Callable[[Input[Any]], Input[B]]) -> Input[A | B]:
    """Trees. `extend` is given the input of whole trees, and returns that of a node."""
    require_function(name, extend)
    draw_leaf, begin, end = draw_of(name, leaf), lib.vppart_draw_recursion, lib.vppart_draw_end

    def draw(case: Case) -> A | B:
        value = draw_node(case) if begin(case) else draw_leaf(case)
        end(case)
        return value

    tree = Drawn(name, draw)
    draw_node: Callable[[Case], B] = draw_of(name, extend(tree))
    return tree


class Draw(Protocol):
    """What `composite` gives its function: it takes any input, and returns a value of it."""

    def __call__(self, input: Input[T], /) -> T: ...


def composite(name: str, build: Callable[[Draw], T]) -> Input[T]:
    """What `build(draw)` returns. Each of its draws may depend on those before."""
    require_function(name, build)
    begin, end = lib.vppart_draw_group, lib.vppart_draw_end

    def draw(case: Case) -> T:
        draws, has_drawn_deep = 0, False

        def draw_part(input: Input[A], /) -> A:
            nonlocal draws, has_drawn_deep
            if case is None:
                raise Error(f"input {name!r}: draw was called after its function had returned")
            draws += 1
            if draws % _DRAWS_PER_LOOK_AT_THE_STACK == 0 and not has_drawn_deep:
                has_drawn_deep = _is_stack_deep()
            return if_valid(case, draw_of(name, input)(case))

        begin(case)
        try:
            value = build(if_valid(case, draw_part))
            end(case)
        except RecursionError:
            # A recursion that the draws kept going is no fault of the code. Any other is.
            if has_drawn_deep or _is_stack_deep():
                raise Discard from None
            raise
        finally:
            # By then the case may be another test's, or freed.
            case = None
        return value

    return Drawn(name, draw)


def _is_stack_deep() -> bool:
    """Whether over half of the frames that Python allows are in use."""
    try:
        sys._getframe(sys.getrecursionlimit() // 2)
    except ValueError:
        return False
    return True
