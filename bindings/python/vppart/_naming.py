"""A property's default name, which ties replay lines and past failures to it."""

import inspect
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

# It leaves out the folder, which depends on where pytest starts, and pytest-xdist's "@group".
_PYTEST_ID = re.compile(r"(?:[^:]*/)?([^:]*::(?:\w+::)*(\w+)(?:\[.*\])?)(?:@.*)? \(\w+\)", re.S)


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

    if test := _PYTEST_ID.fullmatch(os.environ.get("PYTEST_CURRENT_TEST", "")):
        *_, within_test = f".{name}.".rpartition(f".{test[2]}.")
        return "::".join(filter(None, [test[1], within_test.strip(".")]))
    return f"{PurePath(code.co_filename).name}::{name}" if code else name
