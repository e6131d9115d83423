"""Inputs that are one number or one choice."""

import functools
import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Flag
from typing import Any, Literal, Self, TypeVar, overload

from ._errors import InvalidArgumentError
from ._input import Case, Input, T, T_co, require_order
from ._labels import label_of, labels_of
from ._native import SIZE_POINTER, blaming, ffi, lib, new_config, require, shown_array, to_bytes

_INT64 = range(-(2**63), 2**63)
_UINT64 = range(2**64)
_NO_BOUND: Any = object()
_CACHED_COMBINATIONS = 1024
_CACHED = ("_config", "_draw")
_POINTERS = {
    "real": ffi.typeof("double *"),
    "i64": ffi.typeof("int64_t *"),
    "u64": ffi.typeof("uint64_t *"),
}

F = TypeVar("F", bound=Flag)


@dataclass(frozen=True, repr=False)
class Axis(Input[T_co]):
    """One number or one choice. Functions such as `integer`, `real` and `choice` make one."""

    name: str
    _kind: Literal["real", "log", "int", "uint", "category", "any_real", "any_int", "flags"]
    _bounds: tuple[float, ...] = ()
    _choices: tuple[Any, ...] = ()
    _flags: tuple[Flag, ...] = ()
    _closed: bool = False
    _single_precision: bool = False
    _interests: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        # A mistake is raised where the axis is written, not where it is first used.
        _ = self._config

    def including(self, *values: Any) -> Self:
        """The same axis, with values to try early and often.

        They must be in range, except that a real axis takes NaN and the infinities.
        """
        return replace(self, _interests=self._interests + values)

    def non_finite(self) -> Self:
        """The same axis of reals, with both infinities and NaN."""
        if self._member != "real":
            raise TypeError(f"axis {self.name!r} has no reals, so none can be infinite")
        return self.including(math.inf, -math.inf, math.nan)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in _CACHED}

    def __repr__(self) -> str:
        values = ", ".join(labels_of(self._bounds or self._choices or self._flags))
        return f"<Axis {self.name!r}: {self._kind}{f' ({values})' if values else ''}>"

    def _named(self, name: str) -> Self:
        return replace(self, name=name)

    @functools.cached_property
    def _config(self) -> Any:
        """A config of this axis alone."""
        self._add_to(config := new_config(), 0)
        return config

    @functools.cached_property
    def _draw(self) -> Callable[[Case], Any]:
        """For an axis within another input. Where a plain draw will do, it is quicker."""
        if self._kind in ("int", "uint", "any_int") and not self._interests:
            plain = lib.vppart_draw_uint if self._kind == "uint" else lib.vppart_draw_int
            lo, hi = self._bounds or (_INT64[0], _INT64[-1])
            return lambda case: plain(case, lo, hi)
        draw_axis, config = lib.vppart_draw_axis, self._config
        member, convert = operator.attrgetter(self._member), self._from_number
        new, value_type = ffi.new, ffi.typeof("vppart_value *")

        def draw(case: Case) -> Any:
            # A new one each time, since runs on several threads may share an input.
            draw_axis(case, config, 0, value := new(value_type))
            return convert(member(value)) if convert else member(value)

        return draw

    def _draw_list(self, least: int, most: int) -> Callable[[Case], list[Any]]:
        """Draws a whole list of this axis's values in one call."""
        draw_values, config, convert = lib.vppart_draw_values, self._config, self._from_number
        new, cast, unpack, pointer = ffi.new, ffi.cast, ffi.unpack, _POINTERS[self._member]

        def draw(case: Case) -> list[Any]:
            values = draw_values(case, config, 0, least, most, size := new(SIZE_POINTER))
            numbers: list[Any] = unpack(cast(pointer, values), size[0])
            return [*map(convert, numbers)] if convert else numbers

        return draw

    @property
    def _member(self) -> str:
        """The member of `vppart_value` that holds this axis's values."""
        if self._kind in ("real", "log", "any_real"):
            return "real"
        return "i64" if self._kind in ("int", "any_int") else "u64"

    @property
    def _fits_float(self) -> bool:
        """Whether a float64 holds the number of every value."""
        if self._kind in ("int", "uint"):
            return max(map(abs, self._bounds)) <= 2**53
        return self._kind != "any_int" and len(self._flags) <= 53

    @property
    def _from_number(self) -> Callable[[int], Any] | None:
        """What turns the library's number into the value, unless it is the value."""
        if self._flags:
            return functools.lru_cache(_CACHED_COMBINATIONS)(self._combination)
        return self._choices.__getitem__ if self._choices else None

    def _combination(self, bits: int) -> Flag:
        members = (flag for place, flag in enumerate(self._flags) if bits >> place & 1)
        return functools.reduce(operator.or_, members, type(self._flags[0])(0))

    def _decode(self, value: Any) -> Any:
        number = getattr(value, self._member)
        return convert(number) if (convert := self._from_number) else number

    def _encode(self, value: Any, out: Any) -> None:
        with blaming(f"the value {label_of(value)} of axis {self.name!r}"):
            if self._choices:
                out.u64 = self._position(value)
            elif self._flags:
                out.u64 = self._bits(value)
            else:
                setattr(
                    out, self._member, value if self._member == "real" else operator.index(value)
                )

    def _bits(self, value: Any) -> int:
        if isinstance(value, type(self._flags[0])):
            bits = sum(1 << place for place, flag in enumerate(self._flags) if flag in value)
            if self._combination(bits) == value:
                return bits
        raise InvalidArgumentError(f"{value!r} is no combination of the flags of {self.name!r}")

    def _position(self, value: Any) -> int:
        # 0, 0.0 and False are equal, but they are different choices.
        for position, candidate in enumerate(self._choices):
            if candidate is value or (type(candidate) is type(value) and equal(candidate, value)):
                return position
        for position, candidate in enumerate(self._choices):
            if equal(candidate, value):
                return position
        raise InvalidArgumentError(f"{value!r} is not a choice of axis {self.name!r}")

    def _add_to(self, config: Any, index: int) -> None:
        arguments: tuple[Any, ...] = (64, True) if self._kind == "any_int" else self._bounds
        if self._kind in ("category", "flags"):
            texts = labels_of(self._choices or [flag.name for flag in self._flags])
            arguments = (shown_array(texts), len(texts))
        with blaming(f"axis {self.name!r}"):
            add = getattr(lib, f"vppart_config_add_{self._kind}")
            require(add(config, to_bytes(self.name), *arguments))
        if self._closed:
            require(lib.vppart_config_include_upper_bound(config, index))
        if self._single_precision:
            require(lib.vppart_config_set_single_precision(config, index))
        if self._interests:
            values = ffi.new("vppart_value[]", len(self._interests))
            for value, out in zip(self._interests, values, strict=True):
                self._encode(value, out)
            require(lib.vppart_config_add_interests(config, index, values, len(values)))


@overload
def integer(name: str) -> Axis[int]: ...
@overload
def integer(name: str, lo: int, hi: int) -> Axis[int]: ...
def integer(name: str, lo: Any = _NO_BOUND, hi: Any = _NO_BOUND) -> Axis[int]:
    """The integers in [lo, hi], which must fit a signed or an unsigned 64-bit type.

    Without bounds, any signed 64-bit integer.
    """
    if not _has_bounds(name, lo, hi):
        return Axis(name, "any_int")
    with blaming(f"the bounds {lo!r} and {hi!r} of axis {name!r}"):
        lo, hi = operator.index(lo), operator.index(hi)
    if lo in _INT64 and hi in _INT64:
        return Axis(name, "int", (lo, hi))
    if lo in _UINT64 and hi in _UINT64:
        return Axis(name, "uint", (lo, hi))
    raise InvalidArgumentError(
        f"axis {name!r} is [{lo}, {hi}]; it must lie within [-2**63, 2**63 - 1] or [0, 2**64 - 1]"
        ", or else be a vppart.big_integer"
    )


@overload
def real(name: str, *, single_precision: bool = False) -> Axis[float]: ...
@overload
def real(
    name: str, lo: float, hi: float, *, closed: bool = False, single_precision: bool = False
) -> Axis[float]: ...
def real(
    name: str,
    lo: Any = _NO_BOUND,
    hi: Any = _NO_BOUND,
    *,
    closed: bool = False,
    single_precision: bool = False,
) -> Axis[float]:
    """The reals in [lo, hi), or in [lo, hi] if `closed`. Without bounds, any finite one.

    With `single_precision`, only those that a float32 holds exactly.
    """
    if not _has_bounds(name, lo, hi):
        return Axis(name, "any_real", _single_precision=single_precision)
    return Axis(name, "real", (lo, hi), _closed=closed, _single_precision=single_precision)


def log_real(
    name: str, lo: float, hi: float, *, closed: bool = False, single_precision: bool = False
) -> Axis[float]:
    """Like `real`, with lo > 0 and each order of magnitude as likely as any other."""
    return Axis(name, "log", (lo, hi), _closed=closed, _single_precision=single_precision)


def boolean(name: str) -> Axis[bool]:
    """False and True."""
    return choice(name, (False, True))


def choice(name: str, values: Iterable[T]) -> Axis[T]:
    """Any objects, all equally far apart. A failure shrinks toward the first."""
    require_order(f"axis {name!r}", values)
    return Axis(name, "category", _choices=tuple(values))


def flags(name: str, kind: type[F]) -> Axis[F]:
    """Any combination of the members of an `enum.Flag`. A failure shrinks toward none."""
    if not (isinstance(kind, type) and issubclass(kind, Flag)):
        raise TypeError(f"axis {name!r}: {kind!r} is not a subclass of enum.Flag")
    # Iteration skips a member of several bits, even if no other member has them.
    members, taken = [*kind], sum(member.value for member in kind)
    for member in kind.__members__.values():
        if member.value > 0 and member.value & ~taken:
            members.append(member)
            taken |= member.value
    return Axis(name, "flags", _flags=tuple(members))


def _has_bounds(name: str, lo: object, hi: object) -> bool:
    if (lo is _NO_BOUND) != (hi is _NO_BOUND):
        raise TypeError(f"axis {name!r} needs both bounds, or neither")
    return lo is not _NO_BOUND


def equal(left: Any, right: Any) -> bool:
    try:
        return bool(left == right)
    except ValueError:  # Arrays compare element by element.
        return False
