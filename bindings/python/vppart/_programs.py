"""Stateful tests: an input that is a sequence of calls."""

import inspect
import weakref
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from ._collections import list_of
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, draws_of, if_valid, require_function, require_parameters
from ._labels import text_of
from ._native import lib, shown_array, shown_bytes
from ._outcome import current_judge, refuse_unrun, require_plain
from ._remarks import CallCounter

__tracebackhide__ = True


class Action(NamedTuple):
    """All of a command but its inputs, which could not be sent to another process."""

    name: str
    function: Callable[..., object]
    when: Callable[[Any], object] | None
    place: int = 0
    """Among the commands of its program."""


class Command(NamedTuple):
    action: Action
    draws: list[Callable[[Case], Any]]


class Program:
    """A sequence of calls. It prints as one call a line."""

    def __init__(self, calls: Iterable[tuple[Action, list[Any]]], counter: CallCounter) -> None:
        self._calls, self._counter = list(calls), counter

    def run(self, state: Any, invariant: Callable[[Any], object] | None = None) -> None:
        """Makes each call whose precondition holds, with `state` as its first argument.

        `invariant(state)` runs before the first call and after each. It fails as a property does.
        """
        _check_invariant(invariant, state, "before the first call")
        for action, arguments in self._calls:
            if action.when is None or _is_enabled(action, action.when(state)):
                self._counter.made[action.place] += 1
                _make_call(action, state, arguments, self._counter)
                _check_invariant(invariant, state, f"after {action.name}")
            else:
                self._counter.skipped[action.place] += 1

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

    It fails by raising. What it returns is ignored, unless that is code which has yet to run.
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
    names = tuple(shown_bytes(each.action.name) for each in commands)
    placed = [(each.action._replace(place=i), each.draws) for i, each in enumerate(commands)]
    begin, end = lib.vppart_draw_variant, lib.vppart_draw_end

    def draw_call(case: Case) -> tuple[Action, list[Any]]:
        action, draws = placed[begin(case, labels, count)]
        arguments = [part(case) for part in draws]
        end(case)
        return action, arguments

    draw_calls = list_of(name, Drawn(name, draw_call), min_size, max_size)._draw

    def draw(case: Case) -> Program:
        calls, counter = if_valid(case, draw_calls(case)), CallCounter(names)
        # A generator or a report draws programs too, which are no part of the running test.
        if (judge := current_judge.get()) and judge.drawing == case:
            judge.feedback.append(counter)
        return Program(calls, counter)

    return Drawn(name, draw)


def _is_enabled(action: Action, answer: object) -> bool:
    if answer is not True and answer is not False:
        refuse_unrun(answer, f"the precondition of {action.name!r}")
    return bool(answer)


def _make_call(action: Action, state: Any, arguments: list[Any], counter: CallCounter) -> None:
    returned = action.function(state, *arguments)
    if returned is None or _is_future(returned):
        return
    if returned is False:
        counter.returned_false.add(action.name)
    elif inspect.isgenerator(returned) or inspect.isasyncgen(returned):
        # One that the state keeps, such as a cursor, is for later calls to run.
        kept = weakref.ref(returned)
        del returned
        if kept() is None:
            raise TypeError(
                f"command {action.name!r} returned a generator that nothing will run; it must be "
                "a plain function, which may loop over one"
            )
    else:
        refuse_unrun(returned, f"command {action.name!r}")


def _is_future(value: object) -> bool:
    """One of asyncio, Dask or Twisted runs whether or not it is awaited."""
    return hasattr(type(value), "add_done_callback") or hasattr(type(value), "addCallback")


def _check_invariant(invariant: Callable[[Any], object] | None, state: Any, moment: str) -> None:
    if invariant is None or (holds := invariant(state)) is None:
        return
    if holds is not True:
        refuse_unrun(holds, "the invariant")
    if not holds:
        raise AssertionError(f"the invariant does not hold {moment}")
