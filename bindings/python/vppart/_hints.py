"""Inputs inferred from type hints."""

import builtins
import dataclasses
import datetime as dt
import inspect
import types
import typing
from collections import abc
from collections.abc import Callable
from decimal import Decimal
from enum import Enum, Flag
from functools import partial
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin, overload
from uuid import UUID

from . import _type_forms as forms
from ._axes import boolean, choice, flags, integer, real
from ._collections import binary, dict_of, list_of, require_hashable, text
from ._combinators import one_of, optional, recursive, tuple_of
from ._input import Drawn, Input, T, if_valid
from ._signatures import signature_of
from ._times import date, date_time, duration, time_of_day

__tracebackhide__ = True

_SCALARS: dict[type, Callable[[str], Input[Any]]] = {
    type(None): lambda name: choice(name, [None]),
    bool: boolean,
    int: integer,
    float: real,
    str: text,
    bytes: binary,
}
_LATER_SCALARS: dict[type, Callable[[str], Input[Any]]] = {
    dt.date: date,
    dt.datetime: date_time,
    dt.time: time_of_day,
    dt.timedelta: duration,
    Decimal: lambda name: tuple_of(name, integer("digits"), integer("exponent", -30, 30)).map(
        lambda parts: Decimal("{}E{}".format(*parts))
    ),
    UUID: lambda name: binary(name, 16, 16).map(lambda octets: UUID(bytes=octets)),
}
_LISTS = (list, abc.Sequence, abc.MutableSequence, abc.Collection, abc.Iterable)
_SETS = {set: set, frozenset: frozenset, abc.Set: frozenset, abc.MutableSet: set}
_DICTS = (dict, abc.Mapping, abc.MutableMapping)
_FROZEN_DICT: Any = getattr(builtins, "frozendict", None)


class CannotInferError(TypeError):
    pass


@overload
def from_type(name: str, hint: type[T]) -> Input[T]: ...
@overload
def from_type(name: str, hint: object) -> Input[Any]: ...
def from_type(name: str, hint: object) -> Input[Any]:
    """The values of a type hint. `Annotated[T, some_input]` names the input for any part of it.

    Some hints are inferred only where nothing else supplies them: times, `UUID`, `Decimal`, attrs
    and generic classes, and type variables. A field of such a type keeps its default, and a
    parameter gets the fixture of its name. To have it drawn, annotate it with `from_type`.
    """
    return _Inference(is_needed=True).whole(name, hint)


def inputs_of(
    function: Callable[..., object],
    *,
    is_needed: bool = True,
    among: abc.Container[str] | None = None,
) -> tuple[list[Input[Any]], list[CannotInferError]]:
    """Inputs for the parameters that have no default, and an error for each that gets none.

    `among` limits it to some parameters. See `_Inference` for `is_needed`.
    """
    inner = inspect.unwrap(function)
    while isinstance(inner, partial):
        inner = inspect.unwrap(inner.func)
    routine = inner if inspect.isroutine(inner) else inner.__call__
    names, variables = getattr(routine, "__globals__", {}), getattr(routine, "__type_params__", ())
    inputs, errors = [], []
    for name, parameter in signature_of(function).parameters.items():
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        if (
            is_variadic
            or parameter.default is not parameter.empty
            or (among is not None and name not in among)
        ):
            continue
        try:
            if parameter.annotation is parameter.empty:
                raise CannotInferError(f"{name} has no type hint")
            # One at a time, since a fixture's type may be imported only for the type checker.
            hint = forms.evaluated(parameter.annotation, names, variables)
            inputs.append(_Inference(is_needed=is_needed).whole(name, hint))
        except CannotInferError as error:
            errors.append(error)
    return inputs, errors


class _Inference:
    """Some hints are inferred only if `is_needed`, since release 1.1 left them to a fixture or to
    a field's default: the later scalars, attrs and generic classes, and those with an unreadable
    field.
    """

    def __init__(self, *, is_needed: bool) -> None:
        self._is_needed = is_needed
        # A class has None while its fields are inferred.
        self._classes: dict[Any, Input[Any] | None] = {}
        self._recursive: set[Any] = set()
        # It grows whenever a hint leads to a class that is within itself.
        self._cycles = 0

    def whole(self, name: str, hint: Any) -> Input[Any]:
        try:
            return self.input(name, hint, place=name)
        except RecursionError:
            raise CannotInferError(f"the type hint of {name} expands without end") from None

    def input(self, name: str, hint: Any, place: str) -> Input[Any]:
        """`place` is the path to the hint, for errors."""
        hint = type(None) if hint is None else hint
        origin, arguments = get_origin(hint), get_args(hint)
        part = partial(self.input, name, place=place)
        if isinstance(hint, forms.Unreadable):
            raise CannotInferError(f"the type hint of {place} cannot be read: {hint.reason}")
        if origin is Annotated:
            given = [each for each in arguments[1:] if isinstance(each, Input)]
            return given[-1]._named(name) if given else part(arguments[0])
        if forms.qualifier_of(hint):
            return part(arguments[0])
        if origin is Literal:
            return choice(name, arguments)
        if origin in (typing.Union, types.UnionType):
            return self._union(name, arguments, place)
        is_unpacked = origin is tuple and getattr(hint, "__unpacked__", False)
        if origin is tuple and hint is not typing.Tuple and not is_unpacked:  # noqa: UP006
            if arguments[1:] == (...,):
                return list_of(name, part(arguments[0])).map(tuple)
            return tuple_of(name, *map(part, arguments))
        if origin in _LISTS and len(arguments) == 1:
            return list_of(name, part(arguments[0]))
        if origin in _SETS and len(arguments) == 1:
            require_hashable(place, element := part(arguments[0]))
            return list_of(name, element, unique=True).map(_SETS[origin])
        if origin in _DICTS and len(arguments) == 2:
            return dict_of(name, part(arguments[0]), part(arguments[1]))
        if _FROZEN_DICT and origin is _FROZEN_DICT and len(arguments) == 2:
            return dict_of(name, part(arguments[0]), part(arguments[1])).map(_FROZEN_DICT)
        if isinstance(hint, typing.NewType):
            return part(hint.__supertype__)
        if isinstance(hint, dataclasses.InitVar):
            return part(hint.type)
        if forms.is_alias(hint):
            return self._once(name, hint, lambda: part(forms.value_of_alias(hint)))
        if self._is_needed and isinstance(hint, TypeVar) and (hints := forms.choices_for(hint)):
            return self._union(name, hints, place) if hints[1:] else part(hints[0])
        if self._is_needed and isinstance(origin, type) and forms.is_record(origin):
            return self._once(name, hint, lambda: self._record(name, origin, arguments, place))
        if isinstance(hint, type):
            if hint in _SCALARS:
                return _SCALARS[hint](name)
            if self._is_needed and hint in _LATER_SCALARS:
                return _LATER_SCALARS[hint](name)
            if issubclass(hint, Enum) and hint.__members__:
                return flags(name, hint) if issubclass(hint, Flag) else choice(name, hint)
            if forms.is_record(hint) or (self._is_needed and forms.is_attrs(hint)):
                return self._once(name, hint, lambda: self._record(name, hint, (), place))
        raise CannotInferError(
            f"no input can be inferred for {place}, which is {hint!r}; give one, or write "
            "Annotated[its type, an input]"
        )

    def _union(self, name: str, members: tuple[Any, ...], place: str) -> Input[Any]:
        leaves: list[Input[Any]] = []
        nodes: list[Input[Any]] = []
        for member in members:
            if member is not type(None):
                cycles = self._cycles
                alternative = self.input(_name_of(member), member, place)
                (leaves if self._cycles == cycles else nodes).append(alternative)
        if type(None) in members:
            if not nodes:
                return optional(name, _any_of(name, leaves))
            leaves.insert(0, choice("None", [None]))
        if leaves and nodes:
            return recursive(name, _any_of(name, leaves), lambda _: _any_of(name, nodes))
        return _any_of(name, leaves or nodes)

    def _once(self, name: str, key: Any, infer: Callable[[], Input[Any]]) -> Input[Any]:
        """Infers a class or an alias the first time, so that it may refer to itself."""
        classes, cycles = self._classes, self._cycles
        try:
            hash(key)
        except TypeError:  # An argument is annotated with something unhashable.
            key = repr(key)
        if key not in classes:
            known = set(classes)
            classes[key] = None
            try:
                classes[key] = infer()
            except CannotInferError:
                # Those inferred meanwhile may refer to this one.
                for each in set(classes) - known:
                    del classes[each]
                raise
            if self._cycles > cycles:
                self._recursive.add(key)
        if (input := classes[key]) is not None:
            self._cycles += key in self._recursive
            return input._named(name)
        self._cycles += 1
        # An abandoned test takes the first alternative every time, and might never come to a leaf.
        return Drawn(name, lambda case: if_valid(case, classes[key])._draw(case))  # type: ignore[union-attr]

    def _record(self, name: str, kind: Any, arguments: tuple[Any, ...], place: str) -> Input[Any]:
        hints = (
            forms.each_field_hint(kind, arguments) if self._is_needed else forms.field_hints(kind)
        )
        if isinstance(hints, forms.Unreadable):
            return self.input(name, hints, place)
        if forms.is_attrs(kind):
            hints = hints | forms.attrs_hints(kind, hints)
        fields: dict[str, Input[Any]] = {}
        omissible = set()
        if forms.is_typed_dict(kind):
            for key, hint in hints.items():
                fields[key] = self.input(key, hint, f"{place}[{key!r}]")
                if forms.may_be_absent(kind, key, hint):
                    omissible.add(key)
                    fields[key] = optional(key, fields[key].map(lambda value: (value,)))
        else:
            for key, parameter in signature_of(kind).parameters.items():
                try:
                    if self._is_needed and parameter.default is not parameter.empty:
                        _Inference(is_needed=False).input(key, hints.get(key, Any), place)
                    fields[key] = self.input(key, hints.get(key, Any), f"{place}.{key}")
                except CannotInferError:
                    if parameter.default is parameter.empty:
                        raise

        def build(values: tuple[Any, ...]) -> Any:
            given = dict(zip(fields, values, strict=True))
            for key in omissible:
                if given[key] is None:
                    del given[key]
                else:
                    (given[key],) = given[key]
            return kind(**given)

        draw = tuple_of(name, *fields.values()).map(build)._draw
        return Drawn(name, draw, may_be_key=kind.__hash__ is not None)


def _any_of(name: str, alternatives: list[Input[Any]]) -> Input[Any]:
    return one_of(name, *alternatives) if alternatives[1:] else alternatives[0]._named(name)


def _name_of(hint: Any) -> str:
    return str(getattr(hint, "__name__", "value"))
