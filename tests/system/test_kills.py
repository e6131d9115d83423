"""A journalled run, killed at random moments."""

import os
import random
import signal
import time
from collections import Counter

import pytest

import vppart

KILLS = 200
INPUTS = vppart.list_of("xs", vppart.integer("x"), 1), vppart.real("y", 0, 1)


def check(log, **options):
    def property(xs, y):
        os.write(log, f"{xs} {y}\n".encode())
        time.sleep(0.001)
        return len(xs) < 20 or not 0.4 < y < 0.41

    return vppart.check(
        property, *INPUTS, name="killed", seed=5, max_tests=10_000, max_failures=2, **options
    )


@pytest.mark.parametrize("workers", [1, 4])
def test_kills_lose_nothing(tmp_path, workers):
    flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND
    logs = {name: os.open(tmp_path / name, flags) for name in ("whole", "killed")}
    whole = check(logs["whole"], workers=4)
    options, moments = {"journal": tmp_path / "journal", "workers": workers}, random.Random(workers)
    for kill in range(KILLS // 2):
        size = os.fstat(logs["killed"]).st_size
        if not (child := os.fork()):
            try:
                check(logs["killed"], **options)
            finally:
                os._exit(0)
        # One kill in four comes while the journal is read. The others wait for a test to start.
        while kill % 4 and os.fstat(logs["killed"]).st_size == size:
            assert os.waitpid(child, os.WNOHANG) == (0, 0), "the run has ended by itself"
            time.sleep(0.001)
        time.sleep(moments.uniform(0, 0.01))
        os.kill(child, signal.SIGKILL)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL

    assert check(logs["killed"], **options).json == whole.json
    needed, run = (Counter((tmp_path / name).read_text().splitlines()) for name in logs)
    # Only a test that was in flight at a kill may run again. Shrinking may look ahead otherwise.
    again = sum(max(0, count - needed[test]) for test, count in run.items() if test in needed)
    assert again <= KILLS // 2 * workers
