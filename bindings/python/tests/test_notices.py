"""What a pass must say, and how it reaches the user."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from vppart import check, choice, integer

pytestmark = pytest.mark.usefixtures("no_autoload")

N = integer("n", 0, 10**6)
SUITE = """
import threading
import pytest
from vppart import check, choice, forall, integer

N = integer("n", 0, 10**6)
assert check(lambda xs: xs.append(1), choice("imported", [[]]))

@pytest.mark.parametrize("size", range(5))
@forall(N, seed=1, max_tests=5)
def test_seeded(n, size):
    pass

def test_on_a_thread():
    thread = threading.Thread(target=check, args=[lambda xs: xs.append(1), choice("xs", [[]])])
    thread.start()
    thread.join()
"""
REPLAYED = """
import os
from vppart import forall, integer

@forall(integer("n", 0, 99), max_tests=20)
def test_first(n):
    assert n < 50 or "MENDED" in os.environ

@forall(integer("n", 0, 99), max_tests=20)
def test_second(n):
    pass
"""


def summary(run):
    return run.stdout.str().partition(" vppart notices ")[2]


def test_a_result_has_the_notices_that_standard_error_shows(capfd):
    assert check(lambda n: True, N, max_tests=5).notices == ()
    assert capfd.readouterr().err == ""
    result = check(lambda xs: xs.append(1), choice("xs", [[]]), name="grows", seed=1)
    older, changed = result.notices
    assert "older strategy" in older
    assert "changed a choice" in changed
    lines = [f'vppart: notice for "grows": {text}' for text in result.notices]
    assert capfd.readouterr().err.splitlines() == lines


@pytest.mark.parametrize(
    "flags", ["", "-p _vppart_pytest", "-p _vppart_pytest -p xdist -n 1"], ids=str
)
def test_the_summary_has_each_notice_once(pytester, flags):
    pytester.makepyfile(test_suite=SUITE)
    run = pytester.runpytest("-W", "error::UserWarning", *flags.split())
    run.assert_outcomes(passed=6)
    text = summary(run)
    assert text.count("older strategy") == 1
    assert "test_seeded[2]\n  and 2 more" in text
    assert re.search(r"axis 'xs'.*\n  test_suite.py::test_on_a_thread", text)
    assert "axis 'imported'" in text


def test_a_controller_without_the_plugin_shows_them_too(pytester):
    pytester.makepyfile(test_suite=SUITE)
    run = pytester.runpytest("-W", "error::UserWarning", "-p", "xdist", "-n", "1")
    run.assert_outcomes(passed=6)
    assert run.stdout.str().count("older strategy") == 1


def test_the_plugin_can_be_blocked(pytester):
    pytester.makepyfile(test_suite=SUITE)
    run = pytester.runpytest("-p", "no:vppart")
    run.assert_outcomes(passed=6)
    assert not summary(run)


def test_the_plugin_is_installed_and_does_not_load_the_library():
    (entry,) = importlib.metadata.entry_points(group="pytest11", name="vppart")
    script = (
        f"import sys, {entry.value}; sys.exit('vppart' in sys.modules or 'cffi' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_buffer_of_unittest_hides_nothing(pytester):
    pytester.makepyfile(
        test_classic="""
        import unittest, vppart

        class Classic(unittest.TestCase):
            @vppart.forall(vppart.choice("xs", [[]]), seed=1)
            def test(self, xs):
                xs.append(1)
        """
    )
    run = pytester.run(sys.executable, "-m", "unittest", "-b")
    run.stderr.fnmatch_lines(["*older strategy*", "*changed a choice*", "OK"])


def test_a_replay_line_is_called_unmatched_only_if_it_is(pytester, monkeypatch):
    pytester.makepyfile(test_suite=REPLAYED)
    found = pytester.runpytest().stdout.str()
    monkeypatch.setenv("VPPART_REPLAY", re.search(r"VPPART_REPLAY=(\S+)", found)[1])
    assert not summary(pytester.runpytest())
    assert "matched no property" in summary(pytester.runpytest("-k", "second"))
    monkeypatch.setenv("MENDED", "1")
    text = summary(pytester.runpytest())
    assert text.count("VPPART_REPLAY") == text.count("Only the input in VPPART_REPLAY ran") == 1


def test_past_failures_of_a_renamed_test_are_told_of(pytester, monkeypatch):
    monkeypatch.setenv("VPPART_FAILURE_FOLDER", "failures")
    suite = pytester.makepyfile(test_suite=REPLAYED)
    pytester.runpytest().assert_outcomes(passed=1, failed=1)
    assert len([*Path().glob("failures/*/*.txt")]) == 1
    assert not summary(pytester.runpytest("-k", "second"))

    namesake = shutil.copy(suite, pytester.mkdir("other"))
    suite.write_text(REPLAYED.replace("test_first", "test_renamed"))
    assert not summary(pytester.runpytest(suite, "-k", "second"))
    Path(namesake).unlink()
    text = summary(pytester.runpytest("-k", "second"))
    assert "test_suite.py::test_first, was renamed or deleted" in text


def test_a_repeatable_check_takes_its_seed_from_its_name():
    first, again, other = (
        check(lambda n: True, N, name=name, repeatable=True, max_tests=1) for name in "aab"
    )
    assert first.seed == again.seed != other.seed
    assert not first.notices
