import re

import pytest

from vppart import InvalidArgumentError, assume, forall, integer

SUITE = """
import unittest
from unittest import mock

import pytest
from vppart import boolean, forall, integer

@pytest.fixture
def limit():
    return 4242

@pytest.mark.parametrize("extra", [0, 100])
@forall(boolean("flag"), integer("n", 0, 100_000))
def test_small(n, limit, flag, extra):
    with open("calls", "a") as calls:
        print(extra, file=calls)
    assert n < limit + extra

@forall(integer("n", 0, 100))
def test_false(n):
    return n < 7

@pytest.mark.xfail(raises=ZeroDivisionError, strict=True)
@forall(integer("n", -5, 5))
def test_known(n):
    1 / n

@forall(integer("n", 0, 5))
def test_skipped(n):
    pytest.skip("not here")

@forall(integer("n", 0, 5))
@mock.patch("os.getcwd")
def test_patched(getcwd, n, tmp_path):
    assert isinstance(getcwd, mock.Mock) and tmp_path.is_dir()

class TestMethods:
    @forall(integer("n", 0, 5))
    def test_method(self, n, limit):
        assert n < limit

class Classic(unittest.TestCase):
    @forall(integer("n", 0, 100))
    def test_case(self, n):
        self.assertLess(n, 13)
"""


@pytest.fixture
def suite(pytester):
    return pytester.makepyfile(**{"folder/test_suite": SUITE})


@pytest.mark.parametrize("workers", ["0", "2"])
def test_failures_show_the_shrunk_input_alone(pytester, suite, workers):
    run = pytester.runpytest_subprocess("-n", workers, "-rN", "-W", "error", timeout=120)
    run.assert_outcomes(passed=2, failed=4, skipped=1, xfailed=1)
    output = run.stdout.str()
    assert sorted(re.findall(r"E +assert (\d+) <", output)) == ["4242", "4342"]
    assert "13 not less than 13" in output
    assert "n = 7 " in output
    assert "flag = False  (irrelevant)" in output
    assert "site-packages/vppart" not in output


def test_a_replay_line_suits_one_case_wherever_pytest_starts(pytester, suite, monkeypatch):
    found = pytester.runpytest_subprocess("-n", "1", "-k", "small and 100", timeout=120)
    monkeypatch.setenv("VPPART_REPLAY", re.search(r"VPPART_REPLAY=(\S+)", found.stdout.str())[1])
    monkeypatch.chdir(suite.parent)
    pytester.runpytest_subprocess("-k", "small", timeout=120).assert_outcomes(failed=2)
    calls = (suite.parent / "calls").read_text().split()
    assert calls.count("100") == 1
    assert calls.count("0") > 1


def test_mistakes_are_refused_on_decorating():
    n = integer("n", 0, 9)
    with pytest.raises(TypeError, match="parameter for each axis"):
        forall(n)(lambda m: None)
    with pytest.raises(InvalidArgumentError, match="two axes"):
        forall(n, n)
    with pytest.raises(TypeError, match="max_test"):
        forall(n, max_test=5)
    with pytest.raises(TypeError, match="not an axis"):
        forall(lambda n: None)


def test_a_call_with_values_runs_once_on_them():
    calls = []

    @forall(integer("n", 0, 9), integer("m", 0, 9))
    def test(n, m, limit):
        calls.append((n, m))
        assume(n != m)
        return n < limit

    test(n=50, m=1, limit=100)
    test(5, 6, 7)
    assert calls == [(50, 1), (5, 6)]
    with pytest.raises(AssertionError, match="returned False"):
        test(5, 6, limit=5)
    with pytest.raises(InvalidArgumentError, match="assumption"):
        test(5, 5, 9)
    calls.clear()
    with pytest.raises(TypeError, match="none for m"):
        test(n=5, limit=9)
    with pytest.raises(TypeError, match=r"cannot take this call.*limit"):
        test()
    assert not calls


def test_the_limit_of_pytest_timeout_ends_the_run(pytester):
    pytester.makepyfile("""
import time
import pytest
from vppart import forall, integer

@pytest.mark.timeout(0.5, method="signal")
@forall(integer("n", 0, 10**6))
def test_hangs(n):
    time.sleep(n and 600)

def test_next():
    pass
""")
    run = pytester.runpytest_subprocess(timeout=120)
    run.assert_outcomes(passed=1, failed=1)
    run.stdout.fnmatch_lines(["*Timeout*", "*It was running*"])
