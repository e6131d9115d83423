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
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    finished = run(
        "import numpy, os, signal, threading\n"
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
