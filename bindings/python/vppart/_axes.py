"""The inputs of a test."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, Literal, Self

from ._errors import InvalidArgumentError
from ._native import blaming, ffi, lib, new_config, require, to_bytes

_INT64 = range(-(2**63), 2**63)
_UINT64 = range(2**64)
_MAX_LABEL_CHARACTERS = 200


@dataclass(frozen=True, repr=False)
class Axis:
    """One input of a test. `integer`, `real`, `log_real`, `boolean` and `choice` make one."""

    name: str
    _kind: Literal["real", "log", "int", "uint", "category"]
    _bounds: tuple[float, ...] = ()
    _choices: tuple[Any, ...] = ()
    _single_precision: bool = False
    _interests: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        # A mistake is raised where the axis is written, not where it is first used.
        self._add_to(new_config(), 0)

    def including(self, *values: Any) -> Self:
        """The same axis, with values to try early and often.

        They must be in range, except that a real axis takes NaN and the infinities.
        """
        return replace(self, _interests=self._interests + values)

    def __repr__(self) -> str:
        return f"<Axis {self.name!r}: {self._kind} {self._bounds or self._choices}>"

    @property
    def _member(self) -> str:
        """The member of `vppart_value` that holds this axis's values."""
        return {"real": "real", "log": "real", "int": "i64"}.get(self._kind, "u64")

    def _decode(self, value: Any) -> Any:
        number = getattr(value, self._member)
        return self._choices[number] if self._choices else number

    def _encode(self, value: Any, out: Any) -> None:
        with blaming(f"the value {value!r} of axis {self.name!r}"):
            if self._choices:
                out.u64 = self._position(value)
            else:
                setattr(
                    out, self._member, value if self._member == "real" else operator.index(value)
                )

    def _position(self, value: Any) -> int:
        # 0, 0.0 and False are equal, but they are different choices.
        for position, candidate in enumerate(self._choices):
            if candidate is value or (type(candidate) is type(value) and _equal(candidate, value)):
                return position
        for position, candidate in enumerate(self._choices):
            if _equal(candidate, value):
                return position
        raise InvalidArgumentError(f"{value!r} is not a choice of axis {self.name!r}")

    def _add_to(self, config: Any, index: int) -> None:
        arguments: tuple[Any, ...] = self._bounds
        if self._kind == "category":
            labels = [ffi.new("char[]", _label(value)) for value in self._choices]
            arguments = (labels, len(labels))
        with blaming(f"axis {self.name!r}"):
            add = getattr(lib, f"vppart_config_add_{self._kind}")
            require(add(config, to_bytes(self.name), *arguments))
        if self._single_precision:
            require(lib.vppart_config_set_single_precision(config, index))
        if self._interests:
            values = ffi.new("vppart_value[]", len(self._interests))
            for value, out in zip(self._interests, values, strict=True):
                self._encode(value, out)
            require(lib.vppart_config_add_interests(config, index, values, len(values)))


def integer(name: str, lo: int, hi: int) -> Axis:
    """The integers in [lo, hi], which must fit a signed or an unsigned 64-bit type."""
    with blaming(f"the bounds {lo!r} and {hi!r} of axis {name!r}"):
        lo, hi = operator.index(lo), operator.index(hi)
    if lo in _INT64 and hi in _INT64:
        return Axis(name, "int", (lo, hi))
    if lo in _UINT64 and hi in _UINT64:
        return Axis(name, "uint", (lo, hi))
    raise InvalidArgumentError(
        f"axis {name!r} is [{lo}, {hi}]; it must lie within [-2**63, 2**63 - 1] or [0, 2**64 - 1]"
    )


def real(name: str, lo: float, hi: float, *, single_precision: bool = False) -> Axis:
    """The reals in [lo, hi); with `single_precision`, those that a float32 holds exactly."""
    return Axis(name, "real", (lo, hi), _single_precision=single_precision)


def log_real(name: str, lo: float, hi: float, *, single_precision: bool = False) -> Axis:
    """Like `real`, with lo > 0 and each order of magnitude as likely as any other."""
    return Axis(name, "log", (lo, hi), _single_precision=single_precision)


def boolean(name: str) -> Axis:
    """False and True."""
    return choice(name, (False, True))


def choice(name: str, values: Iterable[Any]) -> Axis:
    """Any objects, all equally far apart. A failure shrinks toward the first."""
    if isinstance(values, set | frozenset):
        raise TypeError(f"axis {name!r}: a set has no fixed order, so no seed could repeat a run")
    return Axis(name, "category", _choices=tuple(values))


def _equal(left: Any, right: Any) -> bool:
    try:
        return bool(left == right)
    except ValueError:  # Arrays compare element by element.
        return False


def _label(value: Any) -> bytes:
    text = str(value) if isinstance(value, str | Enum) else repr(value)
    if len(text) > _MAX_LABEL_CHARACTERS:
        text = text[:_MAX_LABEL_CHARACTERS] + "..."
    return text.replace("\0", "\\0").encode("utf-8", "backslashreplace")
