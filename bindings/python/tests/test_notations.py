"""Patterns, times, big integers, selections and arrays, and the hints that stand for them."""

import datetime as dt
import math
import re
import runpy
from decimal import Decimal
from itertools import islice
from pathlib import Path
from uuid import UUID

import pytest

import vppart as v

D = v.integer("d", 0, 9)
LEAST = [
    (v.just("x", "same"), lambda x: True, "same", None),
    (v.big_integer("x"), lambda x: x > 10**30, 10**30 + 1, str(10**30 + 1)),
    (v.big_integer("x", hi=-(2**70)), lambda x: True, -(2**70), str(-(2**70))),
    (v.date("x"), lambda x: x >= dt.date(2024, 2, 29), dt.date(2024, 2, 29), "2024-02-29"),
    (v.date_time("x"), lambda x: x.year > 2000, dt.datetime(2001, 1, 1), "2001-01-01T00:00:00"),
    (v.time_of_day("x"), lambda x: x.hour >= 12, dt.time(12), "12:00:00"),
    (v.duration("x"), lambda x: x >= dt.timedelta(minutes=90), dt.timedelta(minutes=90), "1h30m"),
    (v.matching("x", r"[a-z]{2}-\d+"), lambda x: len(x) > 4, "aa-00", '"aa-00"'),
    (v.permutation("x", "abcd"), lambda x: x[3] != "d", [*"abdc"], None),
    (v.subset("x", "abcd", 2), lambda x: "d" in x, [*"ad"], None),
    (v.set_of("x", D, 2, 2), lambda x: True, {0, 1}, None),
    (D.flat_map(lambda n: v.list_of("x", D, n, n)), lambda x: len(x) > 1, [0, 0], None),
]


@pytest.mark.parametrize(("input", "fails", "least", "written"), LEAST)
def test_it_shrinks_replays_and_is_stored(input, fails, least, written, tmp_path, monkeypatch):
    def run(**options):
        return v.check(lambda x: not fails(x), input, name="p", **options)

    result = run(seed=1, failure_folder=tmp_path)
    assert result.input == (least,)
    (file,) = tmp_path.glob("*/*.txt")
    assert written is None or f"x = {written}\n" in file.read_text()
    stored = run(failure_folder=tmp_path)
    assert (stored.tests, stored.input) == (1, (least,))
    monkeypatch.setenv(*result.replay.split("=", 1))
    assert run().input == (least,)


def sample(input, count=1000):
    return [value for (value,) in islice(v.Generator(input, seed=1), count)]


def test_dates_come_at_the_edges_of_the_calendar():
    days = sample(v.date("x"))
    assert {dt.date.min, dt.date.max} <= {*days}
    assert {(2, 29), (12, 31), (1, 1)} <= {(day.month, day.day) for day in days}


@pytest.mark.parametrize(
    "pattern",
    [
        r"\w+\s\d",
        r"^(a|bc)*\Z",
        r"[^a-z]{3}",
        re.compile(r"[\w.]\D", re.ASCII),
        re.compile("straße", re.I),
    ],
)
def test_text_matches_as_python_reads_the_pattern(pattern):
    texts = sample(v.matching("x", pattern), 200)
    assert len({*texts}) > 20
    assert all(re.fullmatch(pattern, text) for text in texts)


def test_a_pattern_may_have_unicode_classes():
    assert all(ord(text) >= 0xB5 for text in sample(v.matching("x", r"\p{Greek}"), 100))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: v.matching("x", r"a(?=b)"), "look-around"),
        (lambda: v.matching("x", r"(a)\1"), "back ?reference"),
        (lambda: v.matching("x", "(" * 1000 + ")" * 1000), "nest"),
        (lambda: v.matching("x", "a" * 10**6), "8,?192"),
        (lambda: v.matching("x", "((a{1000}){1000}){1000}"), "over 200000 parts"),
        (lambda: v.big_integer("x", 0, 2**100_000), "4096"),
        (lambda: v.date("x", dt.date.max, dt.date.min), "empty"),
        (lambda: v.date_time("x", dt.datetime.now(dt.UTC)), "time zone"),
        (lambda: v.subset("x", "ab", 3), "2 values"),
        (lambda: v.one_of("x", D, D, weights=[1, 0]), "positive"),
        (lambda: v.array_of("x", "u1", 3, v.integer("n", 0, 256)), "fit uint8"),
        (lambda: v.array_of("x", "u1", 3, v.choice("n", [1, 300])), "fit uint8"),
        (lambda: v.array_of("x", "i4", 3, v.choice("n", [1, 2.5])), "fit int32"),
    ],
)
def test_mistakes_are_refused_where_they_are_written(make, cause):
    with pytest.raises(v.InvalidArgumentError, match=cause):
        make()


def test_weights_set_the_chances():
    either = v.tuple_of(
        "x", v.one_of("w", v.just("a", 0), v.just("b", 1), weights=[9, 1]), v.integer("n")
    )
    # Four standard errors of 2,000 draws at 0.1.
    assert abs(sum(rare for rare, _ in sample(either, 2000)) - 200) < 54


def test_reals_may_be_non_finite():
    assert math.isnan(v.check(lambda x: x == x, v.real("x").non_finite(), seed=1).input[0])


@pytest.mark.parametrize("dtype", ["?", "i1", "u8", "f2", "f4", "f8", "c8", "c16"])
def test_arrays_have_their_dtype_and_shape(dtype):
    import numpy as np

    arrays = sample(v.array_of("x", dtype, (v.integer("rows", 0, 4), 3)), 100)
    assert {(array.dtype, array.shape) for array in arrays} == {
        (np.dtype(dtype), (rows, 3)) for rows in range(5)
    }
    assert all(np.isfinite(array).all() and array.flags.writeable for array in arrays)


def test_an_array_shrinks_and_is_shown_whole():
    result = v.check(
        lambda x: x.max() < 7, v.array_of("x", "i4", (2, v.integer("n", 1, 9))), seed=1
    )
    assert re.search(r"x = array\(\[\[[07]\], \[[07]\]\], dtype='int32'\)", result.message)
    with pytest.raises(SystemExit, match="0"):
        runpy.run_path(Path(__file__).parents[1] / "examples/arrays.py", run_name="__main__")


@pytest.mark.parametrize("kind", [dt.date, dt.datetime, dt.time, dt.timedelta, Decimal, UUID])
def test_a_hint_gives_its_type(kind):
    values = sample(v.from_type("x", kind), 100)
    assert {type(value) for value in values} == {kind}
    assert len({*values}) > 30


def test_an_attrs_class_is_inferred():
    attrs = pytest.importorskip("attrs")

    @attrs.define
    class Loan:
        _due: dt.date
        amount: int

    def property(loan: Loan):
        return loan.amount < 3

    assert v.check(property, seed=1).input == (Loan(dt.date(1970, 1, 1), 3),)
