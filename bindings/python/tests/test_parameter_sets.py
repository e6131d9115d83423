"""Journals and pages under `pytest.mark.parametrize`."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("no_autoload")

SUITE = """
import pytest
from vppart import check, forall, integer

N, OPTIONS = integer("n", 0, 999), dict(max_tests=20, journal="run.log", name={name!r})

def holds(codec):
    with open("calls", "a") as calls:
        print(codec, file=calls)
    return codec != "A/B"

@pytest.mark.parametrize("codec", ["zlib", "a/b", "A/B"])
@forall(N, html="run.html", **OPTIONS)
def test_forall(n, codec):
    assert holds(codec)

@pytest.mark.parametrize("codec", ["zlib", "a/b", "A/B"])
def test_check(codec):
    assert check(lambda n: holds(codec), N, **OPTIONS)

@pytest.mark.parametrize("codec", ["zlib", "gzip"])
def test_own_path(codec):
    assert check(lambda n: True, N, **OPTIONS | dict(journal=codec + ".log"))
"""


@pytest.mark.parametrize("name", [None, "shared"])
@pytest.mark.parametrize("test", ["test_forall", "test_check"])
def test_each_set_goes_on_from_a_journal_of_its_own(pytester, test, name):
    pytester.makepyfile(test_sets=SUITE.format(name=name))
    pytester.runpytest("-k", test).assert_outcomes(passed=2, failed=1)
    calls = Path("calls").read_text().split()
    assert (calls.count("zlib"), calls.count("a/b")) == (20, 20)
    assert len([*Path().glob("run*.log")]) == 3

    Path("calls").write_text("")
    pytester.runpytest("-k", f"{test} and not zlib").assert_outcomes(passed=1, failed=1)
    pytester.runpytest("-k", f"{test} and zlib").assert_outcomes(passed=1)
    assert {"zlib", "a/b"}.isdisjoint(Path("calls").read_text().split())


@pytest.mark.parametrize("name", [None, "shared"])
def test_a_path_that_one_set_alone_uses_stays_as_it_is(pytester, name):
    pytester.makepyfile(test_sets=SUITE.format(name=name))
    for _ in range(2):
        pytester.runpytest("-k", "test_own_path").assert_outcomes(passed=2)
    assert sorted(path.name for path in Path().glob("*.log")) == ["gzip.log", "zlib.log"]


def test_each_set_has_a_page_and_the_last_keeps_the_given_name(pytester):
    pytester.makepyfile(test_sets=SUITE.format(name=None))
    pytester.runpytest("-k", "test_forall")
    assert len([*Path().glob("run-*.html")]) == 3
    assert "[zlib]: passed" in Path("run-zlib.html").read_text()
    assert "[A/B]: failed" in Path("run.html").read_text()
