"""Large inputs, and recursions and loops that the user has written."""

import json
import sys
from collections import namedtuple
from dataclasses import dataclass, field
from itertools import islice

import pytest

from vppart import (
    Generator,
    InvalidArgumentError,
    binary,
    boolean,
    check,
    choice,
    composite,
    from_type,
    integer,
    list_of,
    real,
    text,
    tuple_of,
)
from vppart._printer import start_of_repr

AUTO = {"strategy": "auto", "repeatable": True, "name": "sizes"}
MIB = 2**20
Point = namedtuple("Point", "x y")


@dataclass
class Image:
    pixels: object
    secret: int = field(default=0, repr=False)


@dataclass
class Masked(Image):
    def __repr__(self):
        return "masked"


@pytest.mark.parametrize(
    "element",
    [
        integer("n"),
        integer("n", 2**63, 2**64 - 1),
        integer("n", -5, 500).including(77),
        real("x", 0, 1, single_precision=True),
        choice("c", "abc"),
    ],
    ids=repr,
)
def test_a_list_in_bulk_is_the_list_of_the_loop_under_a_frozen_strategy(element):
    bulk, loop = (
        [*islice(Generator(list_of("xs", each), seed=1, strategy="hunt"), 50)]
        for each in (element, element.map(lambda value: value))
    )
    assert bulk == loop


@pytest.mark.parametrize(
    "input",
    [binary("data", 16 * MIB, 16 * MIB), list_of("data", integer("x", 0, 255), MIB, MIB)],
    ids=["bytes", "numbers"],
)
def test_a_large_input_is_shrunk_stored_and_replayed(input, tmp_path, monkeypatch):
    def is_dark(data):
        return data[len(data) // 3] < 10

    result = check(is_dark, input, failure_folder=tmp_path, **AUTO)
    (data,) = result.input
    assert (data[len(data) // 3], data.count(0)) == (10, len(data) - 1)
    assert len(result.message) < 2000

    stored = check(is_dark, input, failure_folder=tmp_path, max_shrink_calls=0, **AUTO)
    monkeypatch.setenv(*result.replay.split("=", 1))
    for again in (stored, check(is_dark, input, **AUTO)):
        assert (again.tests, again.input == result.input) == (1, True)


@pytest.mark.parametrize("input", [binary("vast", 2**31), list_of("vast", real("x"), 2**28)])
def test_past_the_limits_the_error_names_the_input(input):
    with pytest.raises(InvalidArgumentError, match='input "vast"'):
        check(lambda small, vast: True, text("small"), input, **AUTO)


@pytest.mark.parametrize(
    ("input", "holds"),
    [
        (binary("packet", max_size=65535), lambda packet: len(packet) <= 1500),
        (list_of("names", text("s", max_size=255)), lambda names: 255 not in map(len, names)),
        (tuple_of("r", binary("page", 4096, 4096), text("title")), lambda record: not record[1]),
        (from_type("xs", list[float]), lambda xs: len(xs) < 100),
    ],
    ids=["a middling size", "a nested greatest size", "after a large part", "hinted"],
)
def test_sizes_cover_what_was_declared(input, holds):
    result = check(holds, input, max_tests=10_000, max_shrink_calls=0, name="sizes")
    assert (result.passed, json.loads(result.json)["strategy"]) == (False, "auto")


def test_a_small_value_is_printed_as_repr_has_it():
    ring: list[object] = [1]
    ring.append(ring)
    nested = {"a": [(), (1,), Point(b"'", "\n")], 2: Image([None, 0.5] * 700), 3: Masked(1)}
    for value in (nested, ring, [[], {}, {1}, bytearray(2)] * 300, (1.5,) * 2000):
        assert start_of_repr(value) == repr(value)


@pytest.mark.parametrize("wrap", [lambda x: x, Image, lambda x: {"k": [Point(0, x)]}])
@pytest.mark.parametrize("unit", [b"a", "a", [1000]])
def test_printing_stops_where_the_library_would_cut(wrap, unit):
    value = wrap(unit * (3 * MIB // 2 if len(repr(unit)) < 5 else MIB // 3))
    start, whole = start_of_repr(value), repr(value)
    assert start[:MIB] == whole[:MIB]
    assert len(start) < 1.1 * MIB < len(whole)


def trees(children, pick, is_nested):
    """The sizes of trees. `children` has how many each kind of node has."""

    def size(draw):
        count = children[draw(pick(len(children)))]
        return 1 + sum([draw(input) if is_nested else size(draw) for _ in range(count)])

    input = composite("size", size)
    return input


@pytest.mark.parametrize("is_nested", [False, True], ids=["flat", "nested"])
@pytest.mark.parametrize("order", [1, -1], ids=["leaves first", "leaves last"])
@pytest.mark.parametrize(
    ("children", "pick"),
    [
        ((0, 0, 1, 2), lambda count: choice("kind", range(count))),
        ((0, 0, 1, 2), lambda count: integer("kind", 0, count - 1)),
        ((0, 2), lambda _: boolean("kind")),
    ],
    ids=["choice", "integer", "boolean"],
)
def test_a_recursion_of_the_users_ends(children, pick, order, is_nested):
    input = trees(children[::order], pick, is_nested)
    assert check(lambda size: True, input, max_tests=20, **AUTO).tests == 20
    assert 6 <= check(lambda size: size < 6, input, **AUTO).input[0] <= 7


def test_a_loop_that_draws_again_ends_even_while_shrinking():
    def transfer(draw):
        source = draw(integer("account", 0, 9))
        while (target := draw(integer("account", 0, 9))) == source:
            pass
        return source, target

    result = check(lambda pair: pair[0] < 5, composite("transfer", transfer), **AUTO)
    assert result.input == ((5, 0),)


@pytest.mark.parametrize("is_nested", [False, True], ids=["flat", "nested"])
def test_only_a_recursion_error_that_the_draws_led_to_is_a_discard(is_nested):
    def within(frames, function):
        return within(frames - 1, function) if frames else function()

    def chain(draw):
        # So few nodes fill the stack.
        step = (lambda: draw(input)) if is_nested else (lambda: chain(draw))
        return 1 + within(sys.getrecursionlimit() // 20, step) if draw(boolean("more")) else 0

    input = composite("length", chain)
    result = check(lambda length: True, input, max_tests=15, **AUTO)
    assert result.passed
    assert result.discards > 0

    endless = composite("c", lambda draw: within(-1, draw(boolean("b"))))
    assert isinstance(check(lambda value: True, endless, **AUTO).exception, RecursionError)
