"""The accelerator does what the Python code does without it."""

import gc
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

from vppart import FullError, Generator, _fast_path, check, choice, integer, label, real

AXES = real("x", 0, 1), integer("n", -(2**63), 2**63 - 1)

TRANSCRIPT = """
import enum, itertools, re
from vppart import *
from vppart import _fast_path
print(_fast_path.IS_AVAILABLE)
axes = (real("x").including(float("nan"), -0.0), integer("i"), integer("u", 0, 2**64 - 1),
        choice("c", [None, "a", (1,)]), flags("f", enum.Flag("F", "A B C")))
generator = Generator(*axes, seed=1, strategy="hunt")
for step in range(40):
    tests = list(itertools.islice(generator, step))
    print(tests, generator.save())
    generator.observe(0.5, step, step, "a", next(generator)[-1])

def property(*test):
    calls.append(test)
    assume(len(calls) % 7)
    if len(calls) % 5 == 0:
        label("fifth")
    if len(calls) > 300 and test[1] > 1000:
        raise KeyError(test[1])
    return [None, True, "true"][len(calls) % 3]
for max_tests in (100, 1000):
    calls = []
    result = check(property, *axes, seed=1, strategy="hunt", max_tests=max_tests)
    print(calls, result.tests, result.discards, result.labels, result.input, repr(result.exception))
"""


def run(code):
    command = [sys.executable, "-c", code]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (finished.returncode, finished.stderr) == (0, "")
    return finished.stdout.splitlines()


@pytest.mark.skipif(
    sys.implementation.name != "cpython"
    or sys.platform == "win32"
    or bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
    reason="there is no accelerator",
)
def test_it_is_in_use_and_changes_no_result():
    fast = run(TRANSCRIPT)
    plain = run("import sys\nsys.modules['vppart._accelerator'] = None" + TRANSCRIPT)
    assert (fast[0], plain[0]) == ("True", "False")
    assert fast[1:] == plain[1:]


@pytest.mark.skipif(not _fast_path.IS_AVAILABLE, reason="there is no accelerator")
def test_the_packages_own_python_code_does_not_run_for_each_test():
    calls = []
    generator = Generator(*AXES, choice("c", "ab"))
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
    try:
        list(islice(generator, 5000))
        check(lambda x, n: None, *AXES, max_tests=5000)
    finally:
        sys.setprofile(None)
    assert calls.count("<lambda>") >= 5000
    assert len(calls) < 7500


def test_an_error_in_mid_iteration_is_raised_every_time():
    generator = Generator(*AXES, capacity=10, fixed_capacity=True)
    assert len(list(islice(generator, 10))) == 10
    for _ in range(2):
        with pytest.raises(FullError, match="capacity"):
            next(generator)


def test_no_reference_is_kept_or_lost():
    chosen = object()
    axes = (*AXES, choice("c", [chosen]))

    def use():
        assert all(test[2] is chosen for test in islice(Generator(*axes), 2000))
        assert check(lambda x, n, c: c if x < 0.1 else label("l") if x < 0.2 else None, *axes)
        gc.collect()
        return sys.getrefcount(chosen), sys.getallocatedblocks()

    use()
    (references, blocks), (later_references, later_blocks) = use(), use()
    assert later_references == references
    assert later_blocks - blocks < 500


def test_a_batch_stays_whole_among_threads_that_iterate():
    axes = real("x", 0, 1), real("y", 0, 1)
    generator = Generator(*axes, seed=1, strategy="vpp")

    def draw(turn):
        if turn % 4:
            return list(islice(generator, 100))
        Generator.load(generator.save(), *axes)
        return list(map(tuple, generator.batch(100).tolist()))

    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(draw, range(80)))
    whole = list(islice(Generator(*axes, seed=1, strategy="vpp"), 8000))
    assert sorted(test for share in shares for test in share) == sorted(whole)
    for batch in shares[::4]:
        start = whole.index(batch[0])
        assert batch == whole[start : start + 100]


@pytest.mark.parametrize(
    "loop", ["all(Generator(x, strategy='random'))", "check(float.hex, x, max_tests=10**12)"]
)
def test_python_exits_cleanly_while_a_daemon_thread_is_in_a_loop(loop):
    assert run(f"""
import threading, time
from vppart import Generator, check, real
x = real("x", 0, 1)
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
slow_to_exit = Slow()
threading.Thread(target=lambda: {loop}, daemon=True).start()
time.sleep(0.1)
print("over")
""") == ["over"]
