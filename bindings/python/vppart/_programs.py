"""Stateful tests: an input that is a sequence of calls."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from ._collections import list_of
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, draws_of, require_function, require_parameters
from ._labels import text_of
from ._native import lib, shown_array
from ._outcome import require_plain

__tracebackhide__ = True


class Action(NamedTuple):
    """All of a command but its inputs, which could not be sent to another process."""

    name: str
    function: Callable[..., object]
    when: Callable[[Any], object] | None


class Command(NamedTuple):
    action: Action
    draws: list[Callable[[Case], Any]]


class Program:
    """A sequence of calls. It prints as one call a line."""

    def __init__(self, calls: Iterable[tuple[Action, list[Any]]]) -> None:
        self._calls = list(calls)

    def run(self, state: Any, invariant: Callable[[Any], object] | None = None) -> None:
        """Makes each call whose precondition holds, with `state` as its first argument.

        `invariant(state)` runs before the first call and after each. It fails as a property does.
        """
        _check_invariant(invariant, state, "before the first call")
        for (name, function, when), arguments in self._calls:
            if when is None or when(state):
                function(state, *arguments)
                _check_invariant(invariant, state, f"after {name}")

    def __len__(self) -> int:
        return len(self._calls)

    def __repr__(self) -> str:
        lines = (f"{call.name}({', '.join(map(text_of, values))})" for call, values in self._calls)
        return "\n".join(lines) or "(no calls)"


def command(
    function: Callable[..., object],
    /,
    *arguments: Input[Any],
    when: Callable[[Any], object] | None = None,
) -> Command:
    """One kind of call, `function(state, *arguments)`, which is skipped unless `when(state)`.

    It fails by raising; what it returns is ignored.
    """
    named = function.func if isinstance(function, partial) else function
    name = getattr(named, "__name__", type(named).__name__)
    for each in (function,) if when is None else (function, when):
        require_function(name, each)
        require_plain(each)
    draws = draws_of(name, arguments)
    rule = f"command {name!r} must take the state and {len(draws)} arguments"
    require_parameters(function, 1 + len(draws), rule)
    return Command(Action(name, function, when), draws)


def program(
    name: str, *commands: Command, min_size: int = 0, max_size: int | None = None
) -> Input[Program]:
    """Sequences of the commands. The sizes count calls, those that are skipped too."""
    if not commands:
        raise InvalidArgumentError(f"input {name!r} has no commands; it needs at least one")
    for each in commands:
        if not isinstance(each, Command):
            raise TypeError(f"input {name!r}: {each!r} is not made by vppart.command")
    labels, count = shown_array(each.action.name for each in commands), len(commands)
    begin, end = lib.vppart_draw_variant, lib.vppart_draw_end

    def draw_call(case: Case) -> tuple[Action, list[Any]]:
        action, draws = commands[begin(case, labels, count)]
        arguments = [part(case) for part in draws]
        end(case)
        return action, arguments

    return list_of(name, Drawn(name, draw_call), min_size, max_size).map(Program)


def _check_invariant(invariant: Callable[[Any], object] | None, state: Any, moment: str) -> None:
    if invariant is None or (holds := invariant(state)) is None:
        return
    if holds is not True:
        require_plain(invariant)
    if not holds:
        raise AssertionError(f"the invariant does not hold {moment}")
