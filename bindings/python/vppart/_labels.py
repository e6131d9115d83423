"""How values are shown in reports, and choices known again in the files of past failures."""

import gc
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from numbers import Number
from types import FunctionType, ModuleType
from typing import Any

_MAX_CHARACTERS = 200
_PLAIN = frozenset({type(None), bool, int, float, complex, str, bytes})
# It differs from run to run.
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+(?=[>;,])")


def labels_of(values: Sequence[Any]) -> list[str]:
    """A string goes without quotes, unless it could be taken for a value of another type."""
    others = {label_of(value) for value in values if not isinstance(value, str)}
    return [
        _cut(str.__repr__(value))
        if others and isinstance(value, str) and (value in others or _is_literal(value))
        else label_of(value)
        for value in values
    ]


def label_of(value: Any) -> str:
    return _cut(text_of(value, str) if isinstance(value, str | Enum) else _steady_text(value))


def text_of(value: Any, show: Callable[[Any], str] = repr, otherwise: str | None = None) -> str:
    """The whole of it. If `show` raises, it is `otherwise`, or else says so."""
    try:
        return show(value) if isinstance(value, str | bytes) else _ADDRESS.sub("", show(value))
    except Exception as error:
        if otherwise is not None:
            return otherwise
        return f"<{type(value).__qualname__}, whose repr raised {type(error).__name__}>"


def _steady_text(value: Any) -> str:
    """The same in every process: without addresses, and with the members of sets in order."""
    text = text_of(value)
    for part in () if type(value) in _PLAIN else _parts(value):
        if issubclass(type(part), set | frozenset) and not all(map(_has_steady_hash, part)):
            members = [*map(text_of, part)]
            if (written := "{" + ", ".join(members) + "}") in text:
                text = text.replace(written, "{" + ", ".join(sorted(map(_steady_text, part))) + "}")
        address = id(part)
        for written in (f"{address:x}", f"{address:X}", str(address)):
            text = text.replace(written, "")
    return text


def _has_steady_hash(value: Any) -> bool:
    if isinstance(value, tuple | frozenset):
        return all(map(_has_steady_hash, value))
    return isinstance(value, Number)


def _parts(value: Any) -> Iterator[Any]:
    """The value and what it holds, outermost first, as far as a label can show them."""
    waiting, seen = deque([value]), set[int]()
    while waiting and len(seen) < _MAX_CHARACTERS:
        part = waiting.popleft()
        if type(part) in _PLAIN or id(part) in seen:
            continue
        seen.add(id(part))
        yield part
        # The collector knows what an object holds, without running any of its code.
        if not issubclass(type(part), type | ModuleType | FunctionType):
            waiting += gc.get_referents(part)


def _cut(text: str) -> str:
    return text[:_MAX_CHARACTERS] + "..." if len(text) > _MAX_CHARACTERS else text


def _is_literal(text: str) -> bool:
    return re.fullmatch(r"None|True|False|[-+]?\.?\d[\d_.e+-]*", text) is not None
