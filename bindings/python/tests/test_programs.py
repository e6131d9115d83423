"""Stateful tests."""

import asyncio
import copy
import pickle
import runpy
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

from vppart import (
    Generator,
    InvalidArgumentError,
    TooManyRejectionsError,
    check,
    command,
    integer,
    program,
)

N = integer("n", 0, 99)
CALLS = program("calls", command(list.append, N), command(list.pop, when=len))


def test_the_example_finds_its_bug_in_the_fewest_calls(capsys):
    with pytest.raises(SystemExit, match="0"):
        runpy.run_path(Path(__file__).parents[1] / "examples/ring_buffer.py", run_name="__main__")
    report = capsys.readouterr().out
    lines = [line for line in report.splitlines() if line.startswith(("    pop(", "    push("))]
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


def is_never(state):
    return False


def runs(calls):
    calls.run([])


def runs_a_copy_on_a_thread(calls):
    with ThreadPoolExecutor(1) as thread:
        thread.submit(copy.deepcopy(calls).run, []).result()


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(1) as pool:
        yield pool


@pytest.fixture(params=["", "workers", "isolation", "executor", "executor isolation"])
def place(request, pool):
    options = {"workers": 2, "isolation": 60, "executor": pool}
    return {"max_tests": 30} | {name: options[name] for name in request.param.split()}


@pytest.mark.parametrize("property", [runs, runs_a_copy_on_a_thread])
def test_only_a_command_that_never_ran_or_returned_false_has_a_notice(property, place):
    commands = command(list.append, N), command(list.pop, when=is_never), command(is_never)
    idle, ignored = check(property, program("calls", *commands, min_size=5), **place).notices
    assert '"pop" never ran: its precondition' in idle
    assert '"is_never" returned False' in ignored


def test_it_is_an_error_if_every_call_is_skipped(place):
    with pytest.raises(TooManyRejectionsError, match="no command ever ran"):
        check(runs, program("calls", command(list.pop, when=is_never), min_size=1), **place)


def test_a_program_that_is_never_run_has_notices():
    result = check(lambda calls: None, CALLS, max_tests=5)
    assert result.notices == ('The command "append" never ran.', 'The command "pop" never ran.')


def test_programs_whose_calls_cannot_be_counted_have_no_notice():
    def draws_others(n):
        next(Generator(CALLS))
        assert not check(lambda calls: False, CALLS)

    assert check(draws_others, N, max_tests=2).notices == ()
    result = check(lambda calls: runs(pickle.loads(pickle.dumps(calls))), CALLS, max_tests=5)
    assert result.notices == ()
