"""What pytest's plugin adds to `forall`."""

import pytest

pytestmark = pytest.mark.usefixtures("no_autoload")

OPENING = "import asyncio, datetime, os, pytest\nfrom vppart import *\nN = integer('n', 0, 10**6)\n"


def run(pytester, *arguments):
    return pytester.runpytest_subprocess("-p", "_vppart_pytest", *arguments)


def test_a_failure_is_cached_until_it_passes(pytester, monkeypatch):
    pytester.makepyfile(
        OPENING + "@forall(N)\ndef test(n): assert n < 500_000 or 'MENDED' in os.environ"
    )
    run(pytester).assert_outcomes(failed=1)
    run(pytester, "--vppart", "max_tests=1").stdout.fnmatch_lines(["*n = 500000*"])
    assert len([*pytester.path.glob(".pytest_cache/d/vppart/**/*.txt")]) == 1
    monkeypatch.setenv("MENDED", "1")
    run(pytester).assert_outcomes(passed=1)
    assert not [*pytester.path.glob(".pytest_cache/d/vppart/*")]


def test_settings_and_labels(pytester):
    pytester.makepyprojecttoml("[tool.vppart]\nmax-tests = 7\nstrategy = 'random'")
    pytester.makepyfile(
        OPENING
        + "@forall(N)\ndef test_a(n): label('any')\n"
        + "@forall(N, max_tests=3)\ndef test_b(n): label('any')"
    )
    run(pytester, "--vppart-labels").stdout.fnmatch_lines(
        ["*test_a, 7 tests", "*100.0%  any", "*test_b, 3 tests"]
    )
    run(pytester, "--vppart-labels", "--vppart=max_tests=9").stdout.fnmatch_lines(
        ["*test_a, 9 tests"]
    )
    run(pytester, "--vppart=most=9").stderr.fnmatch_lines(["*unknown setting 'most'*max_tests*"])


def test_coroutines_fixtures_and_hints(pytester):
    pytester.makepyfile(
        OPENING
        + """
@pytest.fixture
def rows(): return []
@pytest.fixture
def today(): return datetime.date(2000, 1, 1)

@forall
async def test_awaits(n: int):
    await asyncio.sleep(0)
    assert n < 42

@pytest.mark.parametrize("most", [3])
@forall(N)
def test_leaks(n, rows, most):
    rows.append(n)
    assert len(rows) < most

@forall
def test_a_fixture_wins_over_a_hint(n: int, today: datetime.date, day: datetime.date):
    assert today.year == 2000
    assert day.year < 1980

@forall
def test_cannot_be_inferred(n: int, thing: object): pass
"""
    )
    result = run(pytester)
    result.assert_outcomes(failed=4)
    result.stdout.fnmatch_lines(
        [
            "*assert 42 < 42*",
            "*shared the fixture 'rows'*",
            "*day = datetime.date(1980, 1, 1)*",
            "*no input can be inferred for thing*",
        ]
    )
    result.stdout.no_fnmatch_line("*fixture 'most'*")


def test_it_loads_in_a_pytest_that_has_no_stash(pytester):
    pytester.makepyfile(as_before_7="import pytest\ndel pytest.StashKey")
    pytester.makepyfile(OPENING + "@forall(N, max_tests=3)\ndef test(n): pass")
    result = pytester.runpytest_subprocess("-p", "as_before_7", "-p", "_vppart_pytest")
    result.assert_outcomes(passed=1)
