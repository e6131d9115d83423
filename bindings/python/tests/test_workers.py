"""Tests in flight on threads, on process pools and on a Dask cluster."""

import concurrent.futures
import json
import multiprocessing
import os
import sys
import threading
import unittest
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)

import pytest

import vppart
from vppart import assume, check, command, forall, integer, label, list_of, program, target

# Each step of shrinking is a round trip to another process.
N = integer("n", 0, 49)
INPUTS = list_of("xs", N), N


def is_short(xs, n):
    assume(n != 7)
    label("empty" if not xs else "filled")
    if len(xs) >= 2 and n >= 42:
        raise KeyError(xs, n)


def is_scored(n):
    target(n)
    label(f"process {os.getpid()}")


def dies(n):
    if n == 49:
        os._exit(1)


def skips(n):
    pytest.skip("not here")


def raises_what_cannot_be_sent(n):
    if n >= 42:
        raise KeyError(threading.Lock())


def runs(calls):
    calls.run([], lambda xs: len(xs) < 2)


class Forwarder(Executor):
    """It lets a decorator name a pool that a fixture starts later."""

    def submit(self, *arguments):
        return self.pool.submit(*arguments)


FORWARDER = Forwarder()


@forall(N, executor=FORWARDER, workers=2, seed=1)
def is_below(n, limit):
    if n >= limit:
        raise KeyError(n)


@pytest.fixture(scope="module")
def dask():
    distributed = pytest.importorskip("distributed")
    port = "127.0.0.1:0"
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=port,
            worker_dashboard_address=port,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client.get_executor()


@pytest.fixture(scope="module", params=["processes", "dask"])
def remote(request):
    if request.param == "dask":
        yield request.getfixturevalue("dask")
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool


@pytest.mark.parametrize("workers", [2, 8])
def test_a_seed_gives_one_report_at_any_number_of_workers(workers):
    result = check(is_short, *INPUTS, seed=1, workers=workers)
    assert result == check(is_short, *INPUTS, seed=1)
    assert result.exception.args == result.input == ([0, 0], 42)
    assert result.exception.__traceback__ is not None


@pytest.mark.parametrize("has_executor", [False, True])
def test_so_many_tests_run_at_once(has_executor):
    barrier = threading.Barrier(4, timeout=60)
    with ThreadPoolExecutor(4) as pool:
        place = {"executor": pool} if has_executor else {"workers": 4}
        assert check(lambda n: barrier.wait() >= 0, N, max_tests=4, max_shrink_calls=0, **place)


def test_another_process_gives_the_same_report(remote):
    result = check(is_short, *INPUTS, seed=1, executor=remote)
    assert result == check(is_short, *INPUTS, seed=1)
    assert result.exception.args == result.input
    assert "raise KeyError(xs, n)" in result.exception.__notes__[0]


def test_scores_and_labels_come_back(remote):
    result = check(is_scored, N, seed=1, max_tests=20, executor=remote)
    assert (result.highest_score, result.highest_input) == (49, (49,))
    assert sum(result.labels.values()) == 20
    assert f"process {os.getpid()}" not in result.labels


def test_a_decorated_function_can_be_sent(remote):
    FORWARDER.pool = remote
    with pytest.raises(KeyError) as raised:
        is_below(limit=42)
    assert raised.value.args == (42,)


def test_a_program_can_be_sent(remote):
    calls = program("calls", command(list.append, N))
    assert len(check(runs, calls, seed=1, executor=remote).input[0]) == 2


def test_a_skip_comes_back(remote):
    with pytest.raises(pytest.skip.Exception, match="not here"):
        check(skips, N, executor=remote)


def test_a_failure_survives_an_exception_that_cannot_be_sent(remote):
    result = check(raises_what_cannot_be_sent, N, seed=1, executor=remote)
    assert (result.input, result.exception) == ((42,), None)
    assert "KeyError" in result.message


def test_isolation_keeps_a_crash_from_the_pool(remote):
    result = check(dies, integer("n", 47, 49), seed=1, executor=remote, isolation=60)
    assert result.input == (49,)
    assert "exited with status 1" in result.message


def test_dask_takes_closures_and_runs_an_input_again_to_confirm_it(dask, tmp_path):
    def fails_once(n):
        is_first = not (tmp_path / "ran").exists()
        (tmp_path / "ran").touch()
        return not is_first

    assert check(fails_once, integer("n", 5, 5), executor=dask).flaky


def test_a_journal_is_free_again_while_the_pool_that_it_started_lives_on(tmp_path):
    with ProcessPoolExecutor(1) as pool:
        for _ in range(2):
            assert check(is_scored, N, max_tests=5, executor=pool, journal=tmp_path / "journal")


def test_a_worker_that_dies_ends_the_run_and_its_input_is_named():
    with ProcessPoolExecutor(2) as pool, pytest.raises(BrokenExecutor) as raised:
        check(dies, N, seed=1, executor=pool)
    assert "n = 49" in raised.value.__notes__[-1]


def test_the_tests_that_finished_beside_a_dead_worker_are_not_lost(tmp_path):
    class Mortal(Executor):
        def submit(self, function, *arguments):
            future = Future()
            if len(calls) == 10:
                future.set_exception(BrokenExecutor())
            else:
                future.set_result(function(*arguments))
            return future

    calls = []
    options = {"max_tests": 30, "workers": 4, "journal": tmp_path / "journal", "name": "mortal"}
    with pytest.raises(BrokenExecutor):
        check(calls.append, N, executor=Mortal(), **options)
    assert check(calls.append, N, **options).tests == len(calls) == 30


def test_a_failure_is_kept_while_an_earlier_test_hangs():
    release, first = threading.Event(), iter([True])

    def holds(n):
        if next(first, False):
            release.wait(60)
        raise KeyError("seen")

    class Interrupted(ThreadPoolExecutor):
        count = 0

        def submit(self, *arguments):
            future = super().submit(*arguments)
            self.count += 1
            if self.count == 3:
                raise KeyboardInterrupt
            if self.count == 2:
                # It has finished, but the run has yet to hear of it.
                future.result()
                future.add_done_callback = lambda _: None
            return future

    with Interrupted(3) as pool:
        with pytest.raises(KeyboardInterrupt) as raised:
            check(holds, N, seed=1, executor=pool)
        release.set()
    assert "It was running" in raised.value.__notes__[0]
    assert "KeyError: 'seen'" in raised.value.__notes__[0]


def test_a_skip_does_not_hide_a_failure_in_flight():
    has_skipped, first = threading.Event(), iter([True])

    def holds(n):
        if next(first, False):
            return not has_skipped.wait(60)
        has_skipped.set()
        raise unittest.SkipTest

    assert json.loads(check(holds, N, seed=1, workers=2, max_shrink_calls=0).json)["failure"]


def test_subtests_fail_the_test_of_their_own_thread(subtests):
    def bounded(n):
        with subtests.test("upper"):
            assert n < 42

    assert check(bounded, N, seed=1, workers=3).input == (42,)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"workers": 0}, vppart.InvalidArgumentError, "workers"),
        ({"executor": 4}, TypeError, "Executor"),
        ({"isolation": -1}, vppart.InvalidArgumentError, "seconds"),
        ({"isolation": True}, TypeError, "seconds"),
    ],
)
def test_a_bad_place_is_refused(options, kind, words):
    with pytest.raises(kind, match=words):
        forall(N, **options)


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs Python 3.14")
def test_subinterpreters_are_refused():
    with (
        concurrent.futures.InterpreterPoolExecutor(1) as pool,
        pytest.raises(TypeError, match="use a ProcessPoolExecutor"),
    ):
        check(is_scored, N, executor=pool)
