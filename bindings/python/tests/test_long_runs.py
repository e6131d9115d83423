"""Scores, labels, several failures, the journal and the page."""

import math
import unittest

import pytest

from vppart import check, integer, label, list_of, real, target

N = integer("n", 0, 49)
PLACES = [{}, {"workers": 3}, {"isolation": 60}, {"isolation": 60, "workers": 2}]


def test_a_score_leads_to_a_small_region():
    def holds(x, y, z):
        distance = math.dist((x, y, z), (0.31, 0.72, 0.43))
        target(-distance)
        return distance > 0.01

    axes = [real(name, 0, 1) for name in "xyz"]
    assert not check(holds, *axes, seed=1)


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_a_pass_has_its_labels_and_its_highest_score(place):
    def holds(xs):
        for score in (-1, math.nan, len(xs)):
            target(score)
        for text in ("any", "any", "long" if len(xs) > 1 else "short"):
            label(text)

    result = check(holds, list_of("xs", N, max_size=4), seed=1, max_tests=100, **place)
    assert result.labels["any"] == result.labels["long"] + result.labels["short"] == 100
    assert result.highest_score == len(result.highest_input[0]) == 4


def test_a_run_within_a_property_keeps_its_labels_to_itself():
    def outer(n):
        label("before")
        assert check(lambda m: label("inner"), N, max_tests=2).labels == {"inner": 2}
        label("after")

    result = check(outer, N, max_tests=3)
    assert (result.labels, result.highest_score) == ({"before": 3, "after": 3}, None)


def test_outside_a_property_only_the_arguments_are_checked():
    target(10**400)
    label("nul\0 \ud800")
    for remark, wrong in [(target, "1"), (target, None), (label, 1)]:
        with pytest.raises(TypeError, match="is not a"):
            remark(wrong)


@pytest.mark.parametrize("place", PLACES, ids=str)
def test_each_of_several_failures_is_shrunk_and_has_its_exception(place):
    def three_bugs(n):
        for lo, kind in [(10, KeyError), (25, OSError), (40, ValueError)]:
            if lo <= n < lo + 5:
                raise kind(n)

    result = check(three_bugs, N, seed=1, max_failures=3, **place)
    assert sorted(failure.input for failure in result.failures) == [(10,), (25,), (40,)]
    assert all(failure.exception.args == failure.input for failure in result.failures)


def test_a_journalled_run_goes_on_where_it_was_interrupted(tmp_path):
    calls = []

    def holds(xs, n):
        if len(calls) == limit:
            raise KeyboardInterrupt
        calls.append((n, *xs))

    def run():
        return check(holds, list_of("xs", N), N, max_tests=60, journal=tmp_path / "journal")

    limit = 25
    with pytest.raises(KeyboardInterrupt):
        run()
    limit = None
    assert run().tests == len(calls) == 60


@pytest.mark.parametrize("place", PLACES[:2], ids=str)
def test_a_skip_does_not_hide_a_failure_in_the_journal(place, tmp_path):
    calls = []

    def run(afterwards):
        def property(n):
            calls.append(n)
            if len(calls) > 5:
                raise afterwards
            return False

        return check(property, N, name="fails", journal=tmp_path / "journal", **place)

    with pytest.raises(KeyboardInterrupt):
        run(KeyboardInterrupt)
    assert not run(unittest.SkipTest)


def test_the_page_is_written(tmp_path):
    check(lambda n: label("a label") or n < 40, N, seed=1, html=tmp_path / "run.html")
    assert "a label" in (tmp_path / "run.html").read_text()
