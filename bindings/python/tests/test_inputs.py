"""Text, collections, and the inputs that are made of others."""

import copy
import enum
import math
import pickle
import re
from itertools import islice

import numpy as np
import pytest

import vppart
from vppart import (
    Generator,
    InvalidArgumentError,
    assume,
    binary,
    boolean,
    check,
    choice,
    composite,
    dict_of,
    forall,
    integer,
    list_of,
    one_of,
    optional,
    real,
    recursive,
    text,
    tuple_of,
)

N = integer("n", 0, 1000)
LISTS = list_of("xs", N)
Mode = enum.Flag("Mode", "READ WRITE")


def sample(input, count=300, **options):
    return [value for (value,) in islice(Generator(input, seed=1, **options), count)]


def least(property, input):
    return check(property, input, seed=1).input[0]


def depth(tree):
    return 1 + max(map(depth, tree), default=0) if isinstance(tree, list) else 0


@pytest.mark.parametrize(
    ("input", "holds", "expected"),
    [
        (text("s", "xyz"), lambda s: "z" not in s, "z"),
        (text("s"), lambda s: "\0" not in s, "\0"),
        (text("s", "é\0😀", min_size=2), lambda s: False, "éé"),
        (binary("b"), lambda b: len(b) < 3, b"\0\0\0"),
        (LISTS, lambda xs: xs == xs[::-1], [0, 1]),
        (list_of("xs", N, unique=True), lambda xs: len(xs) < 3, [0, 1, 2]),
        (dict_of("d", N, boolean("b")), lambda d: not any(d.values()), {0: True}),
        (tuple_of("t", N, text("s")), lambda t: t[0] < 42, (42, "")),
        (optional("o", N), lambda o: o is None, 0),
        (optional("o", N), lambda o: False, None),
        (one_of("v", N, text("s"), binary("b")), lambda v: isinstance(v, int), ""),
        (recursive("t", N, lambda t: list_of("l", t)), lambda t: depth(t) < 3, [[[]]]),
        (N.map(str), lambda s: int(s) < 42, "42"),
        (N.filter(lambda n: n > 500), lambda n: n < 600, 600),
    ],
)
def test_a_failure_shrinks_to_the_least(input, holds, expected):
    assert least(holds, input) == expected


@pytest.mark.parametrize(
    "make",
    [
        lambda **sizes: text("s", **sizes),
        lambda **sizes: binary("b", **sizes),
        lambda **sizes: list_of("xs", N, **sizes),
        lambda **sizes: list_of("xs", N, unique=True, **sizes),
        lambda **sizes: dict_of("d", N, N, **sizes),
    ],
)
def test_sizes_are_kept_and_reached(make):
    assert {len(value) for value in sample(make(min_size=2, max_size=5))} == {2, 3, 4, 5}


@pytest.mark.parametrize(
    ("axis", "wanted"),
    [
        (integer("n"), lambda n: n < -(2**62)),
        (integer("n", 0, 2**64 - 1), lambda n: n > 2**63),
        (integer("n", -(10**9), 0).including(-123_456), lambda n: n == -123_456),
        (real("x", 0, 1).including(math.nan), math.isnan),
        (real("x", -2, -1, closed=True), lambda x: x == -1),
        (
            vppart.log_real("x", 1e-9, 1, single_precision=True),
            lambda x: float(np.float32(x)) == x < 1e-8,
        ),
        (choice("c", ["a", None]), lambda c: c is None),
        (vppart.flags("m", Mode), lambda m: m == Mode.READ | Mode.WRITE),
    ],
)
def test_any_axis_is_an_element_and_can_still_be_copied(axis, wanted):
    assert any(wanted(value) for values in sample(list_of("xs", axis)) for value in values)
    assert repr(pickle.loads(pickle.dumps(axis))) == repr(copy.deepcopy(axis)) == repr(axis)


@pytest.mark.parametrize("wrap", [lambda n: [n], lambda n: ({"k": {n}},), lambda n: bytearray([n])])
def test_unique_elements_need_not_be_hashable(wrap):
    lists = sample(list_of("xs", integer("n", 0, 3).map(wrap), unique=True), 40)
    assert all(len(set(map(repr, xs))) == len(xs) for xs in lists)
    assert max(map(len, lists)) == 4


def test_a_draw_may_depend_on_an_earlier_one():
    def with_index(draw):
        xs = draw(list_of("xs", N, min_size=1))
        return xs, draw(integer("i", 0, len(xs) - 1))

    assert least(lambda pair: pair[0][pair[1]] < 42, composite("pair", with_index)) == ([42], 0)


def test_a_draw_that_has_escaped_is_refused():
    (draw,) = sample(composite("c", lambda draw: draw), 1)
    with pytest.raises(vppart.Error, match="after its function"):
        draw(N)


def test_axes_and_drawn_inputs_mix_in_any_order():
    inputs = text("s", "ab"), N, LISTS, boolean("flag")
    result = check(lambda s, n, xs, flag: not (s and n >= 42 and xs), *inputs, seed=1)
    assert result.input == ("a", 42, [0], False)
    assert (result.extents["n"].lo, result.extents["flag"].matters) == (42, False)
    assert re.search(r"s = 'a'.*n = 42.*xs = \[0\].*flag = False", result.message, re.S)


def test_the_input_is_reported_as_it_was_before_the_property_changed_it():
    def drains(xs):
        total = sum(xs)
        xs.clear()
        if total >= 42:
            raise KeyError(total)

    result = check(drains, LISTS, seed=1)
    assert (result.input, result.exception.args) == (([42],), (42,))
    assert "xs = [42]" in result.message


def test_a_repr_that_raises_does_no_damage():
    class Closed(int):
        def __repr__(self):
            raise RuntimeError("closed")

    result = check(lambda n: n < 42, N.map(Closed), seed=1)
    assert (result.input[0] + 0, result.exception) == (42, None)
    assert "42" in result.message


def test_drawing_code_sees_only_valid_values():
    seen = []
    rare = list_of("xs", integer("n", 0, 3), min_size=4, unique=True)
    for input in [
        rare.map(lambda xs: seen.append(xs) or xs),
        rare.filter(lambda xs: seen.append(xs) or True),
        composite("c", lambda draw: seen.append(draw(rare))),
    ]:
        assert not check(lambda _: False, input, seed=1)
    assert all(sorted(xs) == [0, 1, 2, 3] for xs in seen)


def test_an_exception_in_drawing_code_is_a_shrunk_failure():
    def parse(n):
        if n >= 42:
            raise KeyError(n)

    result = check(lambda _: True, N.map(parse), seed=1)
    assert (result.passed, result.input, result.exception.args) == (False, None, (42,))


def test_assume_discards_in_drawing_code():
    odd = N.map(lambda n: assume(n % 2) or n)
    result = check(lambda n: n % 2, odd, seed=1, max_tests=50)
    assert result.passed
    assert result.discards > 0
    assert all(n % 2 for n in sample(odd, 50))


@pytest.mark.parametrize(
    ("input", "options"),
    [
        (N.filter(lambda n: False), {}),
        (list_of("xs", boolean("b"), min_size=3, unique=True), {}),
        (LISTS, {"filter": lambda xs: False}),
    ],
)
def test_rejecting_everything_is_an_error(input, options):
    with pytest.raises(vppart.TooManyRejectionsError):
        check(lambda _: True, input, seed=1, max_tests=10, **options)
    with pytest.raises(vppart.TooManyRejectionsError):
        sample(input, 1, **options)


def test_the_filter_option_sees_drawn_inputs():
    result = check(lambda xs, n: False, LISTS, N, filter=lambda xs, n: len(xs) > 1, seed=1)
    assert result.input == ([0, 0], 0)
    with pytest.raises(ZeroDivisionError):
        check(lambda xs: True, LISTS, filter=lambda xs: 1 / 0)


def test_a_failure_is_replayed_and_kept(tmp_path, monkeypatch):
    calls = []

    def short(xs):
        calls.append(xs)
        return len(xs) < 2

    replay = check(short, LISTS, seed=1, failure_folder=tmp_path).replay
    calls.clear()
    assert not check(short, LISTS, seed=2, failure_folder=tmp_path)
    assert calls[0] == [0, 0]
    calls.clear()
    monkeypatch.setenv(*replay.split("=", 1))
    assert (check(short, LISTS).input, calls) == (([0, 0],), [[0, 0]])


def test_forall_raises_what_the_shrunk_input_raised():
    @forall(text("s", "01"), seed=1)
    def test(s):
        int(s)

    with pytest.raises(ValueError, match="base 10: ''"):
        test()


def test_a_generator_repeats_with_its_seed_and_ends_with_its_domain():
    generator = Generator(N, LISTS)
    assert list(islice(generator, 50)) == list(islice(Generator(N, LISTS, seed=generator.seed), 50))
    assert set(sample(optional("o", boolean("b")))) == {None, False, True}


def test_a_generator_goes_on_after_an_exception_in_drawing_code():
    errors = [StopIteration(), KeyError()]

    def fragile(n):
        if errors:
            raise errors.pop()

    generator = Generator(N.map(fragile), seed=1)
    for kind in (KeyError, RuntimeError):
        with pytest.raises(kind):
            next(generator)
    assert next(generator) == (None,)


@pytest.mark.parametrize(
    "use",
    [
        Generator.save,
        lambda generator: generator.observe([]),
        lambda generator: generator.batch(1),
        lambda generator: generator.records(1),
        lambda generator: generator.fill(np.empty((1, 1))),
        lambda generator: Generator.load(b"", LISTS),
    ],
)
def test_what_needs_axes_says_so(use):
    with pytest.raises(InvalidArgumentError, match="all axes, and 'xs' is not"):
        use(Generator(LISTS))


@pytest.mark.parametrize(
    ("make", "kind", "words"),
    [
        (lambda: text("s", ""), InvalidArgumentError, "empty"),
        (lambda: text("s", "\ud800"), InvalidArgumentError, "surrogate"),
        (lambda: text("s", {"a", "b"}), TypeError, "order"),
        (lambda: text("s", ["ab"]), TypeError, "one character"),
        (lambda: text("s", 5), TypeError, "alphabet of input 's'"),
        (lambda: text("a\0"), InvalidArgumentError, "NUL"),
        (lambda: binary("b", 3, 2), InvalidArgumentError, "min_size=3"),
        (lambda: binary("b", -1), InvalidArgumentError, "min_size=-1"),
        (lambda: binary("b", 2**64), InvalidArgumentError, "input 'b' has min_size"),
        (lambda: binary("b", 1.5), TypeError, "1.5"),
        (lambda: list_of("xs", int), TypeError, "not an input"),
        (lambda: dict_of("d", LISTS, N), TypeError, "hashable"),
        (lambda: tuple_of(N, N), TypeError, "not a string"),
        (lambda: one_of("v"), InvalidArgumentError, "no alternatives"),
        (lambda: recursive("t", N, lambda tree: [tree]), TypeError, "not an input"),
        (lambda: composite("c", N), TypeError, "not a function"),
        (lambda: N.map(None), TypeError, "not a function"),
        (lambda: N.filter(None), TypeError, "not a function"),
    ],
)
def test_a_bad_input_is_refused_where_it_is_written(make, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        make()
