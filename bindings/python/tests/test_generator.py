import copy
import gc
import re
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pytest

import vppart
from vppart import Generator, InvalidArgumentError, choice, integer, real
from vppart._native import lib

AXES = real("x", 0, 1), integer("n", -1000, 1000)


def first(count, *axes, **options):
    return list(islice(Generator(*(axes or AXES), **{"seed": 1} | options), count))


def test_a_seed_from_the_system_repeats_its_run():
    one, other = Generator(*AXES), Generator(*AXES, seed=None)
    assert one.seed != other.seed
    assert list(islice(one, 50)) == first(50, seed=one.seed)


def test_batches_and_single_draws_are_one_sequence():
    generator = Generator(*AXES, seed=1)
    rows = [*generator.batch(700).tolist(), next(generator), *generator.records(299).tolist()]
    assert list(map(tuple, rows)) == first(1000)


def test_fill_writes_into_the_callers_array():
    whole = np.full((12, 2), np.nan)
    assert Generator(*AXES, seed=1).fill(whole[1:11]) == 10
    assert np.array_equal(whole[1:11], first(10))
    assert np.isnan(whole[[0, 11]]).all()


def test_records_hold_the_integers_that_a_batch_refuses():
    axes = integer("wide", 0, 2**64 - 1), choice("letter", "abc")
    generator = Generator(*axes, seed=1)
    with pytest.raises(InvalidArgumentError, match=r"wide.*records"):
        generator.batch(1)
    records = generator.records(100)
    assert [(int(r["wide"]), "abc"[r["letter"]]) for r in records] == first(100, *axes)


@pytest.mark.parametrize(
    "out",
    [
        np.zeros((4, 2), np.float32),
        np.zeros((4, 2), np.int64),
        np.zeros((4, 2), np.dtype(float).newbyteorder()),
        np.zeros((4, 3)),
        np.zeros(8),
        np.zeros((4, 2), order="F"),
        np.zeros((8, 2))[::2],
        np.frombuffer(bytes(64)).reshape(4, 2),
        np.frombuffer(bytearray(65), offset=1).reshape(4, 2),
    ],
)
def test_an_unfit_array_is_refused_and_no_test_is_lost(out):
    generator = Generator(*AXES, seed=1)
    with pytest.raises(InvalidArgumentError, match="the array"):
        generator.fill(out)
    assert [next(generator)] == first(1)


def test_a_finite_domain_ends():
    generator = Generator(integer("n", 1, 40))
    assert generator.batch(0).shape == (0, 1)
    assert sorted(generator.batch(100)[:, 0]) == list(range(1, 41))
    assert (len(generator.batch(5)), len(generator.records(5)), list(generator)) == (0, 0, [])


def test_a_fixed_capacity_gives_what_fits_and_then_an_error():
    generator = Generator(*AXES, capacity=100, fixed_capacity=True)
    assert len(generator.batch(150)) == 100
    with pytest.raises(vppart.FullError, match="capacity"):
        generator.batch(1)


def test_observed_tests_are_not_repeated():
    generator = Generator(integer("n", 1, 3), choice("c", "ab"))
    generator.observe(2, "b")
    assert sorted(generator) == [(1, "a"), (1, "b"), (2, "a"), (3, "a"), (3, "b")]
    for test, words in [((4, "a"), "4"), ((1,), "2 values"), ((2**70, "a"), "'n'")]:
        with pytest.raises(InvalidArgumentError, match=words):
            generator.observe(*test)


def test_a_saved_generator_goes_on():
    generator = Generator(*AXES, seed=1)
    generator.batch(60)
    saved = generator.save()
    assert list(islice(Generator.load(saved, *AXES), 40)) == first(100)[60:]
    for data, axes in [(saved[:-1], AXES), (b"", AXES), (saved, AXES[:1])]:
        with pytest.raises(vppart.BadDataError):
            Generator.load(data, *axes)
    with pytest.raises(TypeError, match="save"):
        copy.copy(generator)


def test_shards_make_up_the_run():
    assert [first(10, shard=(i, 3)) for i in range(3)] == [first(30)[i::3] for i in range(3)]


@pytest.mark.parametrize(
    ("strategy", "option"),
    [
        ("spread", {"probes": False}),
        ("VPP", {"candidates": 3}),
        ("vpp", {"fanout": 2}),
        ("vpp", {"leaf_capacity": 4}),
        ("fscs", {"wrap_around": True}),
        ("fscs", {"raw_distance": True}),
        ("forgetting", {"forgetting": (100, "random")}),
    ],
)
def test_an_option_reaches_the_library(strategy, option):
    assert first(1000, strategy=strategy, **option) != first(1000, strategy=strategy)


def test_every_setter_is_an_option():
    setters = {name[18:] for name in dir(lib) if name.startswith("vppart_config_set_")}
    options = vppart.CheckOptions.__optional_keys__ - {"constants", "examples"}
    assert setters - {"isolation", "single_precision"} == options


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"sed": 1}, TypeError, "'sed'"),
        ({"max_tests": 1}, TypeError, "'max_tests'"),
        ({"seed": -1}, InvalidArgumentError, "seed=-1"),
        ({"seed": 1.5}, TypeError, "seed=1.5"),
        ({"strategy": "best"}, InvalidArgumentError, "best"),
        ({"candidates": 0}, InvalidArgumentError, "4096"),
        ({"shard": 2}, TypeError, "pair"),
        ({"forgetting": (5, "newest")}, InvalidArgumentError, "oldest"),
        ({"filter": True}, TypeError, "filter"),
    ],
)
def test_a_bad_option_is_named(options, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        Generator(*AXES, **options)


def test_axes_are_needed():
    with pytest.raises(InvalidArgumentError, match="ax"):
        Generator()
    with pytest.raises(TypeError, match="not an axis"):
        Generator(list(AXES))


def test_a_filter_keeps_to_valid_tests():
    assert all(n > 1000 * x for x, n in first(300, filter=lambda x, n: n > 1000 * x))
    with pytest.raises(vppart.TooManyRejectionsError, match="50"):
        Generator(*AXES, filter=lambda x, n: False, max_attempts=50).batch(5)


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_what_a_filter_raises_reaches_the_caller(kind):
    calls = 0

    def accepts(x, n):
        nonlocal calls
        calls += 1
        if calls == 100:
            raise kind("from the filter")
        return True

    generator = Generator(*AXES, seed=1, filter=accepts)
    with pytest.raises(kind, match="from the filter"):
        generator.batch(1000)
    assert len(generator.batch(10)) == 10


def test_a_filter_cannot_reenter_its_generator():
    generator = Generator(*AXES, filter=lambda x, n: next(generator))
    with pytest.raises(vppart.Error, match="filter may not"):
        next(generator)


def test_threads_share_a_generator():
    generator = Generator(*AXES, seed=1)
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(lambda _: list(islice(generator, 2000)), range(4)))
    assert sorted(test for share in shares for test in share) == sorted(first(8000))


def test_handles_go_with_the_last_reference():
    gc.disable()
    try:
        generator = Generator(*AXES, filter=lambda x, n: True)
        next(generator)
        handles = weakref.ref(generator._handle), weakref.ref(generator._config.handle)
        del generator
        assert [handle() for handle in handles] == [None, None]
    finally:
        gc.enable()
