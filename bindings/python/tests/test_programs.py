"""Stateful tests."""

import asyncio
import runpy
from pathlib import Path

import pytest

from vppart import InvalidArgumentError, check, command, integer, program

N = integer("n", 0, 99)
CALLS = program("calls", command(list.append, N), command(list.pop, when=len))


def test_the_example_finds_its_bug_in_the_fewest_calls(capsys):
    with pytest.raises(SystemExit, match="0"):
        runpy.run_path(Path(__file__).parents[1] / "examples/ring_buffer.py", run_name="__main__")
    report = capsys.readouterr().out
    lines = [line for line in report.splitlines() if line.endswith(("pop()", "push(0)", "push(1)"))]
    assert len(lines) == 7, report


def test_a_call_is_skipped_unless_its_precondition_holds():
    assert check(lambda calls: calls.run([]), CALLS, seed=1)


def test_the_invariant_is_checked_first_and_after_each_call():
    result = check(lambda calls: calls.run([], lambda xs: len(xs) < 2), CALLS, seed=1)
    assert repr(result.input[0]) == "append(0)\nappend(0)"
    assert "does not hold after append" in result.message
    result = check(lambda calls: calls.run([], invariant=len), CALLS, seed=1)
    assert (len(result.input[0]), repr(result.input[0])) == (0, "(no calls)")


async def coroutine(state):
    pass


def generator(state):
    yield


async def async_generator(state):
    yield


@pytest.mark.parametrize("function", [coroutine, generator, async_generator])
@pytest.mark.parametrize("role", ["command", "precondition", "invariant"])
def test_code_that_never_runs_fails_however_it_is_wrapped(role, function):
    parts = {"command": len, "precondition": None, "invariant": None}
    parts[role] = lambda state: function(state)
    steps = program("steps", command(parts["command"], when=parts["precondition"]))
    result = check(lambda calls: calls.run([], parts["invariant"]), steps, seed=1)
    assert isinstance(result.exception, TypeError)
    assert role in str(result.exception)


def test_a_command_may_return_a_task_or_a_generator_that_the_state_keeps():
    def open_cursor(state):
        state.append(generator(state))
        return state[-1]

    async def run(calls):
        calls.run([])

    start = command(lambda state: asyncio.ensure_future(coroutine(state)))
    steps = program("steps", command(open_cursor), start, min_size=4)
    assert check(lambda calls: asyncio.run(run(calls)), steps, max_tests=10)


def test_mistakes_are_refused_where_they_are_written():
    async def never_runs(state):
        pass

    with pytest.raises(TypeError, match="the state and 1 arguments"):
        command(lambda state: None, N)
    with pytest.raises(TypeError, match="plain function"):
        command(never_runs)
    with pytest.raises(TypeError, match="not a function"):
        command(list.pop, when=True)
    with pytest.raises(TypeError, match=r"vppart\.command"):
        program("calls", list.pop)
    with pytest.raises(InvalidArgumentError, match="no commands"):
        program("calls")
