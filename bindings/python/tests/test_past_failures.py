"""Which property a replay line or a past failure belongs to, and what it holds."""

import enum
import json
import os
import subprocess
import sys
from functools import partial

import pytest

from vppart import check, choice, flags, forall, integer

N = integer("n", 0, 10**9)


def below(limit):
    return lambda n: n < limit


def less(limit, n):
    return n < limit


class Contract:
    def holds(self, n):
        return n < self.limit

    test = forall(N)(holds)


class Small(Contract):
    limit = 100


class Large(Contract):
    limit = 5000


TWINS = [
    (below(100), below(5000)),
    (partial(less, 100), partial(less, 5000)),
    (Small().holds, Large().holds),
]


@pytest.mark.parametrize(("small", "large"), TWINS)
def test_properties_that_share_their_code_have_keys_of_their_own(small, large, monkeypatch):
    monkeypatch.setenv(*check(small, N).replay.split("=", 1))
    assert (check(small, N).tests, check(large, N).input) == (1, (5000,))


def test_an_inherited_test_has_a_key_for_each_class(monkeypatch):
    with pytest.raises(AssertionError) as failure:
        Small().test()
    monkeypatch.setenv(*str(failure.value).split()[-1].split("=", 1))
    with pytest.raises(AssertionError, match="n = 5000"):
        Large().test()


@pytest.mark.parametrize("property", [small for small, _ in TWINS])
def test_what_the_first_release_stored_still_finds_its_property(property, tmp_path, monkeypatch):
    former = json.loads(check(property, N).json)["property"].rpartition("(")[0]
    stored = check(lambda n: n < 777, N, name=former, failure_folder=tmp_path)
    again = json.loads(check(property, N, failure_folder=tmp_path).json)
    assert (again["ended_by"], again["failure"]["input"][0]["first_value"]) == ("past_failure", 777)
    monkeypatch.setenv(*stored.replay.split("=", 1))
    assert check(property, N).input == (777,)


def test_what_a_running_test_encloses_does_not_change_the_key():
    def names():
        for port in (8001, 8002):
            yield json.loads(check(lambda n: port > 0, N, max_tests=1).json)["property"]  # noqa: B023

    assert len(set(names())) == 1


def test_a_past_failure_follows_labels_when_they_are_reordered(tmp_path):
    def first_test(codecs, options):
        tests = []

        def holds(codec, mode):
            tests.append((codec, mode.name))
            return tests[-1] != ("lzma", "SYNC")

        axes = choice("codec", codecs), flags("mode", enum.Flag("Mode", options))
        return check(holds, *axes, name="codecs", failure_folder=tmp_path), tests[0]

    first_test(["zlib", "lzma", "gzip"], "APPEND SYNC")
    assert first_test(["gzip", "zlib", "lzma"], "SYNC TRUNCATE APPEND")[1] == ("lzma", "SYNC")
    assert len(list(tmp_path.glob("*/*.txt"))) == 1
    assert "Skipped 1 past failure" in first_test(["gzip", "zlib"], "SYNC")[0].message


def test_a_relative_folder_stays_where_it_was_when_the_run_began(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    check(lambda n: os.chdir(tmp_path / "data") or n < 9, N, failure_folder="failures")
    assert [path.parent.parent for path in tmp_path.rglob("*.txt")] == [tmp_path / "failures"]


def test_labels_are_the_same_in_every_process():
    script = """
import dataclasses, vppart
from unittest import mock
Role = dataclasses.make_dataclass("Role", ["rights"])
class Handle:
    def __repr__(self): return f"Handle({id(self):#x})"
sets = [set("abcdef"), Role(frozenset("uvwxyz")), [{frozenset("abcd"), ("e", None)}], {8, 1}]
print(vppart.choice("c", [*sets, mock.Mock(), (Handle(),), object()]))
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}, text=True
        )
        for seed in "12"
    )
    assert first == second
    # The order of numbers never varied, and stored failures have it.
    assert repr({8, 1}) in first
