"""What only a process of its own can show."""

import signal
import subprocess
import sys

import pytest

PRELUDE = "import vppart\naxes = [vppart.real(f'x{i}', 0, 1) for i in range(8)]\n"


def run(code):
    command = [sys.executable, "-c", PRELUDE + code]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


# Each of these would take hours.
@pytest.mark.parametrize(
    "call",
    [
        "vppart.Generator(*axes, strategy='fscs', candidates=1000).batch(10**6)",
        "next(vppart.Generator(*axes, filter=lambda *test: False, max_attempts=10**12))",
        "vppart.check(lambda *test: True, *axes, strategy='random', max_tests=10**12)",
        "all(vppart.Generator(*axes, strategy='random'))",
        "vppart.check(math.isfinite, axes[0], strategy='random', max_tests=10**12)",
        "vppart.check(lambda s: True, vppart.text('s'), max_tests=10**12)",
        "vppart.check(lambda *test: time.sleep(3600), *axes, workers=2)",
        "vppart.check(lambda *test: time.sleep(3600), *axes, isolation=7200)",
        "vppart.check(lambda *test: True, *axes, isolation=60, workers=2, max_tests=10**12)",
        "vppart.Picker(lambda a, b: time.sleep(1) or 1).order(range(10**4))",
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    finished = run(
        "import math, numpy, os, signal, threading, time\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()\n{call}"
    )
    assert finished.returncode == -signal.SIGINT
    assert finished.stderr.endswith("KeyboardInterrupt\n")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_handles_are_freed_and_running_out_of_memory_is_an_exception():
    finished = run("""
import resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**28,) * 2)
for _ in range(300):
    next(vppart.Generator(*axes))
    vppart.check(lambda *test: False, *axes, max_shrink_calls=0, capacity=65536)
print("freed")
kept = [vppart.Generator(*axes) for _ in range(300)]
""")
    assert finished.stdout == "freed\n"
    assert finished.stderr.splitlines()[-1].startswith("MemoryError")


def test_only_batches_need_numpy():
    finished = run("""
import sys
assert "numpy" not in sys.modules
sys.modules["numpy"] = None
print(vppart.check(lambda *test: True, *axes).tests)
vppart.Generator(*axes).batch(1)
""")
    assert finished.stdout == "1000\n"
    assert finished.stderr.endswith("pip install numpy\n")


@pytest.mark.parametrize(
    ("handler", "number"),
    [
        ("signal.default_int_handler", "SIGINT"),
        ("lambda *_: sys.exit(1)", "SIGTERM"),
        ("lambda *_: 1 / 0", "SIGALRM"),
    ],
)
def test_a_signal_ends_the_run_and_names_the_input_and_any_failure(handler, number):
    finished = run(f"""
import signal, sys
signal.signal(signal.{number}, {handler})
signal.alarm(100)
outcomes = [False]
def hangs(n):
    return outcomes.pop() if outcomes else signal.raise_signal(signal.{number})
print(vppart.check(hangs, vppart.integer("n", 31415, 31415), seed=27182))
""")
    assert (finished.returncode != 0, finished.stdout) == (True, "")
    assert "VPPART_SEED=27182\nIt was running\n  n = 31415\n" in finished.stderr
    assert "failed after 1 test" in finished.stderr


def test_ctrl_c_under_isolation_ends_a_test_that_waits_and_shows_the_failure_so_far(tmp_path):
    finished = run(f"""
import os, pathlib, signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)
host, failed = os.getpid(), pathlib.Path({str(tmp_path / "failed")!r})
def hangs(n):
    if failed.exists():
        os.kill(host, signal.SIGINT)
        time.sleep(3600)
    failed.touch()
    return False
vppart.check(hangs, vppart.integer("n", 31415, 31415), isolation=7200)
""")
    assert finished.returncode == -signal.SIGINT
    assert "n = 31415" in finished.stderr


def test_an_alarm_that_the_property_sets_is_a_failure():
    finished = run("""
import signal
signal.signal(signal.SIGALRM, lambda *_: 1 / 0)
hangs = lambda n: n < 42 or signal.raise_signal(signal.SIGALRM)
print(vppart.check(hangs, vppart.integer("n", 0, 99)).input)
""")
    assert finished.stdout == "(42,)\n"


@pytest.mark.parametrize(("enable", "announce"), [("faulthandler.enable()", None), ("", True)])
def test_a_crash_names_the_seed(enable, announce):
    finished = run(
        f"import faulthandler, os\n{enable}\n"
        f"vppart.check(lambda *test: os.abort(), *axes, seed=27182, announce={announce})"
    )
    assert finished.returncode == -signal.SIGABRT
    assert "VPPART_SEED=27182" in finished.stderr
