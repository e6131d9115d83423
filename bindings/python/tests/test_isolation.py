"""Crashes and hangs as failures."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import pytest

from vppart import assume, check, forall, integer, list_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork")

N = integer("n", 0, 49)


@pytest.fixture(params=["alone", "workers", "executor"])
def place(request):
    with ThreadPoolExecutor(2) as pool:
        yield {"alone": {}, "workers": {"workers": 2}, "executor": {"executor": pool}}[
            request.param
        ]


def test_a_crash_in_an_extension_is_a_shrunk_failure(place):
    def reads(xs):
        return len(xs) < 2 or ctypes.string_at(0)

    result = check(reads, list_of("xs", N), seed=1, isolation=60, **place)
    assert (result.input, result.flaky, result.exception) == (([0, 0],), False, None)
    assert "crashed with SIGSEGV" in result.message
    assert "xs = [0, 0]" in result.message


def test_a_hang_is_a_failure(place):
    result = check(lambda n: time.sleep(600), N, isolation=0.05, max_shrink_calls=0, **place)
    assert "timed out" in result.message


def test_an_exception_comes_back_with_its_traceback_in_the_cause(place):
    @forall(N, seed=1, isolation=60, **place)
    def test(n):
        assume(n != 42)
        if n >= 42:
            raise KeyError(n)

    with pytest.raises(KeyError) as raised:
        test()
    assert raised.value.args == (43,)
    (note,) = raised.value.__notes__
    assert "raise KeyError(n)" in note


def test_a_skip_ends_the_run_only_if_no_test_fails(place):
    def skips(n):
        raise unittest.SkipTest("not here")

    with pytest.raises(unittest.SkipTest, match="not here"):
        check(skips, N, isolation=60, max_tests=2, **place)
    result = check(
        lambda n: skips(n) if n == 0 else os.abort(),
        N,
        isolation=60,
        strategy="random",
        seed=1,
        **place,
    )
    assert result.input == (1,)


def test_a_property_that_would_not_run_is_refused(place):
    async def coroutine(n):
        pass

    with pytest.raises(TypeError, match="not run"):
        check(coroutine, N, isolation=60, **place)


def test_a_crash_in_drawing_code_does_not_reach_the_host():
    result = check(lambda _: True, N.map(lambda n: n < 42 or os.abort()), seed=1, isolation=60)
    assert (result.passed, result.input) == (False, None)
    assert "42" in result.message


def test_output_is_written_once(place, capfd):
    print("before", end=" ")
    # One write each, since those of two threads may interleave.
    assert check(lambda n: print(end="test "), N, isolation=60, max_tests=3, **place)
    assert capfd.readouterr().out == "before test test test "


def test_what_an_executors_test_starts_lives_on():
    reader, writer = os.pipe()
    echoes, echo = os.pipe()

    def starts_a_server(_):
        subprocess.Popen(["cat"], stdin=reader, stdout=echo)

    with ThreadPoolExecutor(1) as pool:
        assert check(starts_a_server, N, executor=pool, isolation=60, max_tests=1)
    os.close(echo)
    os.write(writer, b"alive")
    assert os.read(echoes, 5) == b"alive"
    for end in (reader, writer, echoes):
        os.close(end)


def test_a_run_that_skipped_skips_again_from_its_journal(place, tmp_path):
    def skips(n):
        if n > 40:
            raise unittest.SkipTest("too wide")

    for _ in range(2):
        with pytest.raises(unittest.SkipTest, match="too wide"):
            check(skips, N, isolation=60, journal=tmp_path / "journal", **place)


def test_the_environment_brings_the_tests_to_the_calling_thread(place, monkeypatch):
    monkeypatch.setenv("VPPART_ISOLATION", "off")
    threads = []
    result = check(lambda n: threads.append(threading.get_ident()), N, isolation=60, **place)
    assert threads == [threading.get_ident()] * 50
    assert result.notices == ("VPPART_ISOLATION is off, so no test had a time limit.",)


def test_the_environment_isolates_with_no_edit(place, monkeypatch):
    monkeypatch.setenv("VPPART_ISOLATION", "on")
    host = os.getpid()
    result = check(lambda n: os.getpid() != host and (n < 42 or os._exit(1)), N, **place)
    assert result.input == (42,)


@pytest.mark.filterwarnings("error")
def test_the_warning_of_a_fork_beside_threads_never_ends_a_run():
    with ThreadPoolExecutor(1) as pool:
        assert check(lambda n: True, N, isolation=60, executor=pool, max_tests=2)


def test_a_host_that_ignores_sigchld_gets_true_verdicts(place):
    earlier = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert check(lambda n: n >= 0, N, isolation=60, **place)
        assert not check(lambda n: n < 42 or os._exit(3), N, isolation=60, **place)
    finally:
        signal.signal(signal.SIGCHLD, earlier)
