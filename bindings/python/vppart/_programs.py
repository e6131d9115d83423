"""Stateful tests: an input that is a sequence of calls."""

import inspect
import weakref
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from . import _steps
from ._collections import sizes
from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input, draws_of, if_valid, require_function, require_parameters
from ._labels import text_of
from ._lease import Discard, Lease
from ._native import SIZE_POINTER, ffi, lib, shown_array, shown_bytes
from ._outcome import current_judge, refuse_unrun, require_plain
from ._printer import shown_or_dots
from ._remarks import Step, Trace

__tracebackhide__ = True


class Action(NamedTuple):
    """All of a command but its inputs, which could not be sent to another process."""

    name: str
    function: Callable[..., object]
    when: Callable[[Any], object] | None
    argument_names: tuple[bytes, ...]


class Command(NamedTuple):
    action: Action
    draws: list[Callable[[Case], Any]]


Call = tuple[Action, list[Any]]


class Program:
    """A sequence of calls. It prints as one call a line."""

    def __init__(self, calls: Iterable[Call], trace: Trace) -> None:
        self._calls, self._trace = list(calls), trace

    def run(self, state: Any, invariant: Callable[[Any], object] | None = None) -> None:
        """Makes each call whose precondition holds, with `state` as its first argument.

        `invariant(state)` runs before the first call and after each. It fails as a property does.
        """
        trace, tell = self._trace, _Teller(self._trace)
        tell(_steps.rewind, trace.program)
        _check_invariant(invariant, state, "before the first call")
        for index in range(len(self._calls)):
            if not self._begin_call(index, state, tell):
                continue
            action, arguments = self._calls[index]
            if trace.is_shown:
                for name, argument in zip(action.argument_names, arguments, strict=True):
                    tell(_steps.show, name, shown_or_dots(argument))
            try:
                _make_call(action, state, arguments, trace, tell)
            except Discard:
                tell(_steps.skip_call, False)
            else:
                _check_invariant(invariant, state, f"after {action.name}")
        tell(_steps.next_call, trace.program)

    def _begin_call(self, index: int, state: Any, tell: "_Teller") -> bool:
        """Begins that call, or another in its place, and returns whether it is to be made."""
        tell(_steps.next_call, self._trace.program)
        while not _is_enabled(self._calls[index][0], state):
            # Only a library that hears of the skip now can put another command in its place.
            if not tell(_steps.skip_call, tell.is_immediate):
                return False
            command = tell(_steps.next_call, self._trace.program)
            self._calls[index] = tell(self._trace.draw_call, command)
        return True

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

    It fails by raising, and the report shows what it returned. It may `draw` more from the state,
    and an `assume` that is false skips the rest of the call.
    """
    named = function.func if isinstance(function, partial) else function
    name = getattr(named, "__name__", type(named).__name__)
    for each in (function,) if when is None else (function, when):
        require_function(name, each)
        require_plain(each)
    draws = draws_of(name, arguments)
    rule = f"command {name!r} must take the state and {len(draws)} arguments"
    require_parameters(function, 1 + len(draws), rule)
    names = tuple(shown_bytes(argument.name) for argument in arguments)
    return Command(Action(name, function, when, names), draws)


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
    least, most = sizes(name, min_size, max_size)

    def draw_call(case: Case, place: int) -> Call:
        action, draws = commands[place]
        return action, [part(case) for part in draws]

    def draw(case: Case) -> Program:
        number = lib.vppart_draw_program(case, labels, count, least, most)
        calls, place = [], ffi.new(SIZE_POINTER)
        while lib.vppart_draw_call(case, place):
            calls.append(draw_call(case, place[0]))
        trace = Trace(number, lib.vppart_case_wants_text(case), draw_call)
        # A generator or a report draws programs too, which are no part of the running test.
        if (judge := current_judge.get()) and judge.drawing == case:
            judge.feedback.append(trace)
        return Program(if_valid(case, calls), trace)

    input = Drawn(name, draw)
    input._code_under_test = tuple(each.action.function for each in commands)
    return input


class _Teller:
    """Takes the steps of a running program to its case.

    On the thread of the test, a step is taken at once. Elsewhere it is kept until the property has
    returned, and gives None.
    """

    def __init__(self, trace: Trace) -> None:
        self._kept: list[Any] = trace.steps
        self._lease: Lease | None = None
        judge = current_judge.get()
        if judge and any(item is trace for item in judge.feedback):
            self._kept, self._lease = judge.feedback, judge.own_lease()
        self.is_immediate = self._lease is not None

    def __call__(self, step: Callable[..., Any], *arguments: Any) -> Any:
        if self._lease is None:
            self._kept.append(Step(step, arguments))
            return None
        with self._lease as case:
            return if_valid(case, step(case, *arguments))


def _is_enabled(action: Action, state: Any) -> bool:
    answer = action.when is None or action.when(state)
    if answer is not True and answer is not False:
        refuse_unrun(answer, f"the precondition of {action.name!r}")
    return bool(answer)


def _make_call(
    action: Action, state: Any, arguments: list[Any], trace: Trace, tell: _Teller
) -> None:
    returned = action.function(state, *arguments)
    if returned is None or _is_future(returned):
        return
    if trace.is_shown:
        tell(_steps.show_result, shown_or_dots(returned))
    if returned is False:
        trace.returned_false.add(action.name)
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
    """A future of asyncio, Dask or Twisted runs whether or not it is awaited."""
    return hasattr(type(value), "add_done_callback") or hasattr(type(value), "addCallback")


def _check_invariant(invariant: Callable[[Any], object] | None, state: Any, moment: str) -> None:
    if invariant is None or (holds := invariant(state)) is None:
        return
    if holds is not True:
        refuse_unrun(holds, "the invariant")
    if not holds:
        raise AssertionError(f"the invariant does not hold {moment}")
