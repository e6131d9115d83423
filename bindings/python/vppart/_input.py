"""What all inputs share: a name, and a way to draw a value from a `vppart_case`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._lease import Discard
from ._native import blaming, lib, new_config, require, to_bytes
from ._signatures import signature_of

__tracebackhide__ = True

if TYPE_CHECKING:
    import typing_extensions

    # With the default, a bare `Axis` is still a whole type.
    T_co = typing_extensions.TypeVar("T_co", covariant=True, default=Any)
else:
    T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")

Case = Any
"""A `vppart_case *`."""


class Input(Generic[T_co]):
    """One input of a test, or a part of one. Functions such as `text` and `list_of` make one."""

    name: str
    _code_under_test: tuple[object, ...] = ()
    """Functions that the property runs through this input's values."""

    @property
    def _draw(self) -> Callable[[Case], T_co]:
        """It is a closure over those of its parts, so that a draw looks nothing up."""
        raise TypeError("an Input is made by a function such as vppart.text or vppart.composite")

    @property
    def _may_be_key(self) -> bool:
        """False if its values are known to be unhashable."""
        return True

    def _named(self, name: str) -> Input[T_co]:
        return Drawn(name, self._draw, may_be_key=self._may_be_key)

    def map(self, function: Callable[[T_co], T]) -> Input[T]:
        """What `function` makes of each value. A failure shrinks as this input does."""
        require_function(self.name, function)
        part = self._draw
        return Drawn(self.name, lambda case: function(if_valid(case, part(case))))

    def flat_map(self, function: Callable[[T_co], Input[T]]) -> Input[T]:
        """A value of the input that `function` makes of each value."""
        require_function(self.name, function)
        name, part = self.name, self._draw

        def draw(case: Case) -> T:
            lib.vppart_draw_group(case)
            value = draw_of(name, function(if_valid(case, part(case))))(case)
            lib.vppart_draw_end(case)
            return value

        return Drawn(name, draw)

    def filter(self, accepts: Callable[[T_co], object]) -> Input[T_co]:
        """The values that `accepts` is true of. The others are drawn again."""
        require_function(self.name, accepts)
        part, begin = self._draw, lib.vppart_draw_filter
        reject, end = lib.vppart_draw_reject, lib.vppart_draw_end

        def draw(case: Case) -> T_co:
            begin(case)
            while not accepts(value := if_valid(case, part(case))):
                if not reject(case):
                    raise Discard
            end(case)
            return value

        return Drawn(self.name, draw, may_be_key=self._may_be_key)


class Drawn(Input[T_co]):
    """Any input but an axis."""

    def __init__(self, name: str, draw: Callable[[Case], T_co], *, may_be_key: bool = True) -> None:
        self.name, self._function, self._is_hashable = name, draw, may_be_key
        with blaming(f"input {name!r}"):
            require(lib.vppart_config_add_input(new_config(), to_bytes(name)))

    @property
    def _draw(self) -> Callable[[Case], T_co]:
        return self._function

    @property
    def _may_be_key(self) -> bool:
        return self._is_hashable

    def __repr__(self) -> str:
        return f"<Input {self.name!r}>"


def if_valid(case: Case, value: T) -> T:
    """The draws of an abandoned test ignore sizes and filters, so no user's code may see them."""
    if not lib.vppart_case_is_valid(case):
        raise Discard
    return value


def draw_of(name: str, part: Input[T]) -> Callable[[Case], T]:
    if not isinstance(part, Input):
        raise TypeError(f"input {name!r}: {part!r} is not an input, such as vppart.integer('n')")
    return part._draw


def draws_of(name: str, parts: Iterable[Input[T]]) -> list[Callable[[Case], T]]:
    return [draw_of(name, part) for part in parts]


def require_function(name: str, function: object) -> None:
    if not callable(function):
        raise TypeError(f"input {name!r}: {function!r} is not a function")


def require_parameters(function: Callable[..., object], count: int, rule: str) -> None:
    """Raises a TypeError with `rule` unless the function takes so many arguments."""
    try:
        signature = signature_of(function, follow_wrapped=False)
    except ValueError:  # Some built-in functions do not tell.
        return
    with blaming(rule):
        signature.bind(*range(count))


def require_order(subject: str, values: object) -> None:
    if isinstance(values, set | frozenset):
        raise TypeError(f"{subject}: a set has no fixed order, so no seed could repeat a run")
