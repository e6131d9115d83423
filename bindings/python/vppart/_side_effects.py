"""What a property does that makes one test depend on another."""

import contextlib
import copy
import dataclasses
import operator
import pickle
import random
import sys
import warnings
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

from ._axes import Axis
from ._labels import labels_of

_IMMUTABLE = frozenset({type(None), bool, int, float, complex, str, bytes})


class SideEffects:
    """It is made as a run starts, and compares with that moment."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        mutable = (axis for axis in axes if not _IMMUTABLE.issuperset(map(type, axis._choices)))
        self._choices = [_Choices(axis) for axis in mutable]
        self._changed: dict[str, None] = {}
        self._generators = _global_generators()

    def restore_choices(self) -> None:
        """Puts back what containers held, in place."""
        for choices in self._choices:
            if choices.restore():
                self._changed[choices.axis.name] = None

    def notes(self, *, passed: bool, flaky: bool) -> list[str]:
        """For the report. A change of choices that may have caused a failure is a warning too."""
        changed = (choices.axis.name for choices in self._choices if choices.have_changed())
        notes = [
            f"The property changed a choice of axis {name!r}, which later tests then got. "
            "It should work on a copy."
            for name in self._changed | dict.fromkeys(changed)
        ]
        for note in () if passed else notes:
            # As an error, it would take the place of the failure.
            with contextlib.suppress(RuntimeWarning):
                warnings.warn(note, RuntimeWarning, stacklevel=_level_of_user())
        now = _global_generators() if flaky else {}
        return notes + [
            f"The property used the global generator of `{name}`, so an input alone does not "
            "decide the test. Seed it within the property, from an axis."
            for name, state in now.items()
            if state != self._generators.get(name)
        ]


def _level_of_user() -> int:
    """The `stacklevel` that blames a warning on the nearest frame outside the package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def _global_generators() -> dict[str, object]:
    states: dict[str, object] = {"random": random.getstate()}
    if numpy_random := sys.modules.get("numpy.random"):
        states["numpy.random"] = pickle.dumps(numpy_random.get_state(legacy=False))
    return states


class _Choices:
    """An axis's choices, and a shallow copy of each container within them."""

    def __init__(self, axis: Axis) -> None:
        self.axis = axis
        self._labels = labels_of(axis._choices)
        self._copies: list[tuple[Any, Any]] = []
        waiting, seen = list(axis._choices), set()
        while waiting:
            value = waiting.pop()
            if type(value) in _IMMUTABLE or id(value) in seen:
                continue
            seen.add(id(value))
            if dataclasses.is_dataclass(value) and not isinstance(value, type):
                waiting.append(getattr(value, "__dict__", None))
            elif type(value) in (list, dict, set, deque, bytearray) or _is_array(value):
                self._copies.append((value, copy.copy(value)))
            if type(value) in (list, tuple, deque, dict):
                waiting += _parts(value)

    def have_changed(self) -> bool:
        changed = any(_differs(*pair) for pair in self._copies)
        return changed or labels_of(self.axis._choices) != self._labels

    def restore(self) -> bool:
        changed = [pair for pair in self._copies if _differs(*pair)]
        for container, original in changed:
            if isinstance(container, dict | set):
                container.clear()
                container.update(original)
            elif isinstance(container, list | deque | bytearray):
                container.clear()
                container.extend(original)
            elif container.shape == original.shape and container.flags.writeable:
                container[...] = original
        return bool(changed)


def _is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and type(value) is numpy.ndarray


def _parts(container: Any) -> Iterable[Any]:
    return [*container, *container.values()] if isinstance(container, dict) else container


def _differs(container: Any, original: Any) -> bool:
    if isinstance(container, set | bytearray):
        return bool(container != original)
    if _is_array(container):
        return bool(container.tobytes() != original.tobytes())
    pairs = map(operator.is_not, _parts(container), _parts(original))
    return len(container) != len(original) or any(pairs)
