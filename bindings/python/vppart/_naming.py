"""A property's default name, which ties replay lines and past failures to it."""

import contextlib
import dataclasses
import dis
import hashlib
import inspect
import os
import re
import sys
from collections.abc import Callable, Iterator
from enum import Enum
from functools import partial
from pathlib import PurePath
from types import FunctionType
from typing import Any

from ._signatures import signature_of

# It leaves out the folder, which depends on where pytest starts, and pytest-xdist's "@group".
_PYTEST_ID = re.compile(r"(?:[^:]*/)?([^:]*::(?:\w+::)*(\w+)(?:\[(.*)\])?)(?:@.*)? \(\w+\)", re.S)
_MAX_SUFFIX_CHARACTERS = 80


def names_of(property: Callable[..., object], instance: object = None) -> tuple[str, ...]:
    """The name, and if that differs, the one that release 1.0 gave it.

    Properties that share their code are told apart by the class of the `instance` that inherits it,
    by the arguments of a `partial`, and by what a factory has enclosed.
    """
    name = name_of(property)
    suffix = ", ".join(_distinctions(property, instance))
    if len(suffix) > _MAX_SUFFIX_CHARACTERS:
        suffix = hashlib.sha256(suffix.encode("utf-8", "replace")).hexdigest()[:16]
    return (f"{name}({suffix})", name) if suffix else (name,)


def name_of(property: Callable[..., object]) -> str:
    """The running pytest test with its parameters, or else the file; then the function."""
    function = inspect.unwrap(property)
    while isinstance(function, partial):
        function = inspect.unwrap(function.func)
    code = getattr(function, "__code__", None)
    name: str = getattr(function, "__qualname__", type(function).__qualname__)
    name = name.replace("<locals>.", "")
    if code and code.co_name == "<lambda>":
        name += f":{code.co_firstlineno}"

    if test := _running_test():
        *_, within_test = f".{name}.".rpartition(f".{test[2]}.")
        return "::".join(filter(None, [test[1], within_test.strip(".")]))
    return f"{PurePath(code.co_filename).name}::{name}" if code else name


def parameters_of_test() -> str | None:
    """The ID of the set of parameters that pytest is running in this process, if it has one."""
    test = _running_test() if "pytest" in sys.modules else None
    return test[3] if test else None


def _running_test() -> re.Match[str] | None:
    return _PYTEST_ID.fullmatch(os.environ.get("PYTEST_CURRENT_TEST", ""))


def _distinctions(property: Callable[..., object], instance: object) -> Iterator[str]:
    function: Any = inspect.unwrap(property)
    while isinstance(function, partial):
        yield from map(_stable_text, function.args)
        yield from (f"{name}={_stable_text(value)}" for name, value in function.keywords.items())
        function = inspect.unwrap(function.func)
    if inspect.ismethod(function):
        instance, function = function.__self__, inspect.unwrap(function.__func__)
    if not isinstance(function, FunctionType):
        return
    heir = instance if isinstance(instance, type) else type(instance)
    owner = function.__qualname__.rpartition(".")[0]
    if any(base.__qualname__ == owner for base in heir.__mro__[1:]):
        yield heir.__qualname__
    if _is_from_factory(function):
        yield from (f"{name}={_stable_text(value)}" for name, value in _enclosed(function))


def _is_from_factory(function: FunctionType) -> bool:
    """Whether what defined it has returned. What a running test encloses may differ every time."""
    frame = inspect.currentframe()
    while frame and not any(function.__code__ is constant for constant in frame.f_code.co_consts):
        frame = frame.f_back
    return frame is None and "<locals>" in function.__qualname__


def _enclosed(function: FunctionType) -> Iterator[tuple[str, object]]:
    """Its defaults, and the variables of its closure that it does not itself assign to."""
    code = function.__code__
    assigned = {step.argval for step in dis.get_instructions(code) if step.opname == "STORE_DEREF"}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with contextlib.suppress(ValueError):  # The cell is empty.
            if name not in assigned:
                yield name, cell.cell_contents
    for name, parameter in signature_of(function).parameters.items():
        if parameter.default is not parameter.empty:
            yield name, parameter.default


def _stable_text(value: Any, depth: int = 3) -> str:
    """What is the same in every run: a constant's value, and of anything else the name or type."""
    is_path = isinstance(value, str) and PurePath(value).is_absolute()
    if type(value) in (type(None), bool, int, float, str, bytes) and not is_path:
        return hex(value) if isinstance(value, int) and value.bit_length() > 64 else repr(value)
    if isinstance(value, Enum):
        return f"{type(value).__qualname__}.{value.name}"
    if isinstance(value, FunctionType) and value.__name__ == "<lambda>":
        return f"{value.__qualname__}:{value.__code__.co_firstlineno}"
    if inspect.isroutine(value) or inspect.isclass(value):
        return f"{getattr(value, '__module__', '')}.{getattr(value, '__qualname__', '')}"
    if inspect.ismodule(value):
        return value.__name__
    parts: Any = value if isinstance(value, tuple) else ()
    if dataclasses.is_dataclass(value) and value.__dataclass_params__.frozen:  # type: ignore[union-attr]
        parts = [getattr(value, field.name, None) for field in dataclasses.fields(value)]
    inner = ", ".join(_stable_text(part, depth - 1) for part in parts) if depth else ""
    return type(value).__qualname__ + (f"({inner})" if inner else "")
