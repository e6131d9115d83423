"""Reading type hints: evaluating them, filling in type variables, and finding a class's fields."""

import dataclasses
import types
import typing
from collections.abc import Mapping
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin

from ._signatures import annotations_of

_QUALIFIERS = ("Required", "NotRequired", "ReadOnly", "Final")


@dataclasses.dataclass(frozen=True)
class Unreadable:
    """It stands for a hint whose evaluation raised, such as one for the type checker alone."""

    reason: str


def evaluated(annotation: object, names: dict[str, Any], type_parameters: Any = ()) -> Any:
    """The hint of a parameter, whose function has the global `names`."""
    holder = types.SimpleNamespace(__annotations__={"hint": annotation})
    return _hint_in(holder, names, {each.__name__: each for each in type_parameters} or None)


def _hint_in(holder: object, names: Any, local_names: Any) -> Any:
    try:
        return typing.get_type_hints(holder, names, local_names, include_extras=True)["hint"]
    except Exception as error:
        return Unreadable(str(error))


def field_hints(kind: Any) -> dict[str, Any] | Unreadable:
    try:
        return typing.get_type_hints(kind, None, {kind.__name__: kind}, include_extras=True)
    except Exception as error:
        return Unreadable(str(error))


def each_field_hint(kind: Any, arguments: tuple[Any, ...]) -> dict[str, Any]:
    """The hints of the fields of `kind[*arguments]`. Any one of them may be `Unreadable`."""
    hints = _declared_hints(kind)
    if issubclass(kind, Generic):
        for base in vars(kind).get("__orig_bases__", kind.__bases__):
            parent = get_origin(base) or base
            if isinstance(parent, type) and is_record(parent):
                declared = _declared_hints(parent)
                inherited = each_field_hint(parent, get_args(base)).items()
                hints |= {key: hint for key, hint in inherited if hints.get(key) == declared[key]}
    values = dict(zip(getattr(kind, "__parameters__", ()), arguments, strict=False))
    return {key: substituted(hint, values) for key, hint in hints.items()}


def _declared_hints(kind: Any) -> dict[str, Any]:
    if not isinstance(hints := field_hints(kind), Unreadable):
        return hints
    hints = {}
    for base in reversed(kind.__mro__):
        local_types = [kind, *getattr(base, "__type_params__", ())]
        local_names = {name: each for name, each in vars(base).items() if isinstance(each, type)}
        local_names |= {each.__name__: each for each in local_types}
        for key, annotation in annotations_of(base).items():
            members = {"__annotations__": {"hint": annotation}, "__module__": base.__module__}
            hints[key] = _hint_in(type(base.__name__, (), members), None, local_names)
    return hints


def value_of_alias(hint: Any) -> Any:
    """What a `type` statement stands for, with any arguments filled in."""
    alias = get_origin(hint) or hint
    try:
        values = dict(zip(alias.__type_params__, get_args(hint), strict=False))
        return substituted(alias.__value__, values)
    except Exception as error:
        return Unreadable(str(error))


def substituted(hint: Any, values: Mapping[Any, Any]) -> Any:
    if isinstance(hint, TypeVar):
        return values.get(hint, hint)
    if isinstance(hint, dataclasses.InitVar):
        return substituted(hint.type, values)
    if values and get_origin(hint) and (variables := getattr(hint, "__parameters__", ())):
        return hint[tuple(values.get(variable, variable) for variable in variables)]
    return hint


def choices_for(variable: Any) -> tuple[Any, ...]:
    """The hints that a type variable may stand for, when nothing fills it in."""
    try:
        if hasattr(variable, "has_default") and variable.has_default():
            return (variable.__default__,)
        return (variable.__bound__,) if variable.__bound__ else tuple(variable.__constraints__)
    except Exception as error:
        return (Unreadable(str(error)),)


def qualifier_of(hint: Any) -> str | None:
    """By its name, since `typing_extensions` may have an object of its own for it."""
    name = getattr(get_origin(hint), "_name", None)
    return name if name in _QUALIFIERS else None


def is_alias(hint: Any) -> bool:
    return type(get_origin(hint) or hint).__name__ == "TypeAliasType"


def is_record(kind: type) -> bool:
    is_named_tuple = issubclass(kind, tuple) and hasattr(kind, "_fields")
    return is_named_tuple or dataclasses.is_dataclass(kind) or is_typed_dict(kind)


def is_attrs(kind: type) -> bool:
    return hasattr(kind, "__attrs_attrs__")


def attrs_hints(kind: Any, hints: Mapping[str, Any]) -> dict[str, Any]:
    """The hints of the constructor's parameters. A field may give its type as an argument."""
    return {
        getattr(field, "alias", field.name.lstrip("_")): hints.get(field.name, field.type or Any)
        for field in kind.__attrs_attrs__
    }


def is_typed_dict(kind: type) -> bool:
    """`typing.is_typeddict` does not know those of `typing_extensions`."""
    return issubclass(kind, dict) and hasattr(kind, "__optional_keys__")


def may_be_absent(kind: Any, key: str, hint: Any) -> bool:
    # Where the hints are strings, the class itself does not see these marks.
    while get_origin(hint) is Annotated or qualifier_of(hint) == "ReadOnly":
        hint = get_args(hint)[0]
    mark = qualifier_of(hint)
    return mark == "NotRequired" or (mark != "Required" and key in kind.__optional_keys__)
