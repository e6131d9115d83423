"""The constants in the code that a property may run, for `auto` to put into its inputs.

The code is only read, never traced, so a debugger, a profiler and coverage.py are not disturbed.
Nothing that a program may change as it runs is taken, so that a seed keeps its tests.
"""

import enum
import functools
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_MAX_FUNCTIONS = 256
_MAX_CONSTANTS = 2048
_MAX_PER_TABLE = 256
_MAX_LENGTH = 64
_NOT_UNDER_TEST = sys.stdlib_module_names | {"vppart", "pytest", "_pytest"}
# Every strategy tries these anyway.
_EVERYDAY = frozenset([b"", b"0", b"1", b"-1", b"2", b"0.0", b"1.0", b"-1.0"])


def constants_of(*roots: object) -> list[bytes]:
    """The constants of the nearest code come first, and those of one function together."""
    constants: dict[bytes, None] = {}
    waiting, seen, functions = deque(roots), {}, 0
    while waiting and functions < _MAX_FUNCTIONS and len(constants) < _MAX_CONSTANTS:
        # It stays in `seen`, so that nothing else can come to have its id.
        if id(item := waiting.popleft()) in seen:
            continue
        seen[id(item)] = item
        found: Iterable[bytes] = ()
        if type(item) is FunctionType and _is_under_test(item.__globals__.get("__name__")):
            functions += 1
            literals, names = _read(item.__code__)
            named = list(_named(names, item.__globals__))
            found = (*literals, *_in_tables(named))
            waiting += (value for _, value in named)
        elif _is(item, type) and _is_under_test(item.__module__):
            found = _in_tables(vars(item).items())
        constants.update(dict.fromkeys(found))
        waiting += _parts(item)
    return [constant for constant in constants if constant not in _EVERYDAY]


def encoded(constant: Any) -> bytes | None:
    """A constant as the library takes it, or None if it is no text, bytes or number."""
    if _is(constant, bytes):
        return bytes(constant)
    if _is(constant, str):
        return str.encode(constant, errors="replace")
    if _is(constant, float):
        return float.__repr__(constant).encode()
    if _is(constant, int) and type(constant) is not bool and constant.bit_length() <= 1024:
        return int.__repr__(constant).encode()
    return None


def _is(value: Any, kind: Any) -> bool:
    """Unlike `isinstance`, it runs none of a proxy's code."""
    return issubclass(type(value), kind)


def _is_under_test(module: object) -> bool:
    return isinstance(module, str) and module.partition(".")[0] not in _NOT_UNDER_TEST


@functools.lru_cache(maxsize=4096)
def _read(code: CodeType) -> tuple[tuple[bytes, ...], tuple[str, ...]]:
    """The literals and the names of some code, and of the functions within it."""
    literals: list[bytes] = []
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            inner_literals, inner_names = _read(constant)
            literals += inner_literals
            names += inner_names
        else:
            literals += _within(constant)
    return tuple(literals), tuple(dict.fromkeys(names))


def _within(value: Any, depth: int = 0) -> Iterator[bytes]:
    """The value itself, or those in a table. Sentences are taken for messages, and left out."""
    if _is(value, enum.Enum):
        yield from _within(vars(value).get("_value_"), depth + 1)
    elif (constant := encoded(value)) is not None:
        if len(constant) <= _MAX_LENGTH and len(constant.split()) <= 3:
            yield constant
    elif type(value) in (tuple, list, set, frozenset, dict) and depth < 3:
        if type(value) in (set, frozenset):
            # Their order changes from one process to the next.
            parts: Iterable[bytes] = sorted(filter(None, map(encoded, value)))
        else:
            items = value.items() if type(value) is dict else value
            parts = (part for item in items for part in _within(item, depth + 1))
        yield from islice((part for part in parts if len(part) <= _MAX_LENGTH), _MAX_PER_TABLE)


def _named(names: Iterable[str], space: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """What the names stand for among some globals, and within the modules that those name."""
    spaces, known = [space], {id(space)}
    for space in spaces:
        for name in filter(space.__contains__, names):
            if not _is(value := space[name], ModuleType):
                yield name, value
                continue
            inner = object.__getattribute__(value, "__dict__")
            if id(inner) not in known and _is_under_test(inner.get("__name__")):
                known.add(id(inner))
                spaces.append(inner)


def _in_tables(named: Iterable[tuple[str, Any]]) -> Iterator[bytes]:
    """By custom, a name in capitals is that of a constant. A table of functions is one too."""
    for name, value in named:
        if name.isupper() or _is(value, enum.Enum) or _is_dispatch_table(value):
            yield from _within(value)


def _is_dispatch_table(value: Any) -> bool:
    return type(value) is dict and all(map(callable, islice(value.values(), _MAX_PER_TABLE)))


def _parts(item: Any) -> Iterable[object]:
    """What else may run when `item` is called or used."""
    if type(item) is FunctionType:
        return (*_in_closure(item), *(item.__defaults__ or ()), vars(item).get("__wrapped__"))
    if type(item) is functools.partial:
        return (item.func, *item.args, *item.keywords.values())
    if type(item) is MethodType:
        return item.__func__, item.__self__
    if type(item) in (staticmethod, classmethod) or type(item) is type(_read):
        return (item.__wrapped__,)
    if type(item) is property:
        return item.fget, item.fset
    if type(item) is tuple:
        return item[:_MAX_PER_TABLE]
    if _is_dispatch_table(item):
        return islice(item.values(), _MAX_PER_TABLE)
    if _is(item, type):
        return (*vars(item).values(), *item.__bases__) if _is_under_test(item.__module__) else ()
    return (type(item),)


def _in_closure(function: FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # It has no value yet.
            continue
