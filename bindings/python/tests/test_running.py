"""Examples, notes, and draws that are made while a property runs."""

import functools
from concurrent.futures import ProcessPoolExecutor

import pytest

from vppart import (
    Error,
    InvalidArgumentError,
    assume,
    check,
    choice,
    command,
    draw,
    forall,
    integer,
    just,
    list_of,
    note,
    program,
    rng,
)

N = integer("n", 0, 1000)
PLACES = [{}, {"workers": 2}, {"isolation": 60}]


def gap_is_small(n):
    below = draw(integer("below", 0, n))
    note(f"the gap is {n - below}")
    assert below < 7


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_late_draw_shrinks_and_is_shown_with_the_notes(place):
    result = check(gap_is_small, N, seed=1, **place)
    assert result.input == (7,)
    assert isinstance(result.exception, AssertionError)
    assert "below = 7\n" in result.message
    assert result.message.count("the gap is") == result.message.count("the gap is 0\n") == 1


def test_a_late_draw_is_replayed_and_stored(monkeypatch, tmp_path):
    first = check(gap_is_small, N, failure_folder=tmp_path)
    assert check(gap_is_small, N, failure_folder=tmp_path).tests == 1
    monkeypatch.setenv(*first.replay.split("=", 1))
    again = check(gap_is_small, N)
    assert (again.tests, again.input) == (1, (7,))
    assert "below = 7\n" in again.message


def test_a_property_may_draw_all_that_it_needs():
    assert "n = 42\n" in check(lambda: draw(N) < 42, seed=1).message

    @forall(seed=1)
    def rolls():
        roll = rng().randrange(100)
        assert roll < 42, f"rolled {roll}."

    with pytest.raises(AssertionError, match=r"rolled 42\."):
        rolls()


def test_a_property_that_draws_only_in_a_helper_is_told_what_to_do():
    def helper():
        return draw(N)

    with pytest.raises(InvalidArgumentError, match=r"number of axes is 0.*vppart\.just"):
        check(lambda: helper() < 42)
    with pytest.raises(TypeError, match=r"no parameter whose input.*vppart\.just"):
        forall(lambda: helper() < 42)
    assert "n = 42\n" in check(lambda unused: helper() < 42, just("unused", None), seed=1).message


def test_draws_are_seen_through_a_partial_and_a_decorator():
    def is_below(limit):
        return draw(N) < limit

    decorated = functools.wraps(is_below)(lambda limit: is_below(limit))
    assert "n = 42\n" in check(functools.partial(decorated, 42), seed=1).message


def test_random_bits_refuse_a_negative_count():
    assert isinstance(check(lambda n: rng().getrandbits(-1), N).exception, ValueError)


def test_a_draw_says_where_it_cannot_be_made():
    with pytest.raises(Error, match="running property"):
        draw(N)
    with ProcessPoolExecutor(1) as pool:
        assert (
            "other processes" in check(gap_is_small, N, executor=pool, max_shrink_calls=0).message
        )


def erase(keys):
    assume(keys)
    key = draw(choice("key", keys))
    keys.remove(key)
    return key


def has_no_large_key_erased(calls):
    keys, seen = [], set()
    calls.run(keys, lambda keys: seen.update(keys) or all(key < 42 or key in keys for key in seen))


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_command_draws_from_the_state_and_its_result_is_shown(place):
    calls = program("calls", command(erase), command(list.append, N))
    result = check(has_no_large_key_erased, calls, seed=1, **place)
    assert "append(n = 42)\n    erase(key = 42) -> 42  <- the test failed here" in result.message
    assert (result.discards, type(result.exception)) == (0, AssertionError)


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_examples_run_first_and_are_reported_as_they_are(place):
    def property(xs, n):
        assert xs.pop() + n < 5000

    inputs = list_of("xs", N, min_size=1), N
    result = check(property, *inputs, examples=[([1], 2), ([3, 4], 9999)], **place)
    assert (result.tests, result.input, result.flaky) == (2, ([3, 4], 9999), False)
    assert isinstance(result.exception, AssertionError)
    assert "xs = [3, 4]" in result.message


def test_examples_of_axes_may_be_out_of_range_but_must_be_whole():
    assert check(lambda n: n >= 0, N, examples=[(-1,)]).input == (-1,)
    with pytest.raises(TypeError, match="one value for each of 1"):
        check(lambda n: True, N, examples=[5])
    (notice,) = check(lambda n: assume(n >= 0), N, examples=[(-1,)], max_tests=5).notices
    assert "Example 1 was discarded" in notice
