"""Times passing tests on structured inputs: beside Hypothesis, and as the input grows."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sized
from typing import Any

import hypothesis
from hypothesis import strategies

import vppart

ROUNDS = 5
TESTS, HYPOTHESIS_TESTS = 20_000, 500
TARGET = 20
INTEGER = vppart.integer("n")
INTEGERS = strategies.integers(-(2**63), 2**63 - 1)

Property = Callable[[Sized], None]


def ours(input: vppart.Input[Sized], tests: int = TESTS) -> Callable[[Property, int], object]:
    return lambda property, seed: vppart.check(
        property, input, seed=seed, strategy="auto", max_tests=tests
    )


def theirs(strategy: strategies.SearchStrategy[Any]) -> Callable[[Property, int], object]:
    settings = hypothesis.settings(
        max_examples=HYPOTHESIS_TESTS,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )

    def run(property: Property, seed: int) -> None:
        hypothesis.seed(seed)(settings(hypothesis.given(strategy)(lambda x: property(x))))()

    return run


def measure(run: Callable[[Property, int], object], seed: int) -> tuple[float, float]:
    """Tests a second of processor time, and their mean size."""
    sizes: list[int] = []
    start = time.process_time()
    run(lambda value: sizes.append(len(value)), seed)
    return len(sizes) / (time.process_time() - start), statistics.fmean(sizes)


def beside_hypothesis() -> float:
    """Both get the same fixed sizes, and then each its own. Returns the least ratio."""
    print(f"Passing tests a second of processor time, the median of {ROUNDS} rounds\n")
    print("| Input | vppart | mean size | Hypothesis | mean size | ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    ratios: list[float] = []
    for size in (5, 30, None):
        sizes: dict[str, Any] = {"min_size": size or 0, "max_size": size}
        for name, input, strategy in [
            (
                "list of integers",
                vppart.list_of("x", INTEGER, **sizes),
                strategies.lists(INTEGERS, **sizes),
            ),
            ("string", vppart.text("x", **sizes), strategies.text(**sizes)),
        ]:
            rounds = [
                (*measure(ours(input), seed), *measure(theirs(strategy), seed))
                for seed in range(ROUNDS)
            ]
            rate, mean, their_rate, their_mean = map(statistics.median, zip(*rounds, strict=True))
            if size:
                ratios.append(rate / their_rate)
            print(
                f"| {name}{'' if size else ', default sizes'} | {rate:,.0f} | {mean:.1f} "
                f"| {their_rate:,.0f} | {their_mean:.1f} | {rate / their_rate:.0f} |"
            )
    return min(ratios)


def peak_kib(size: int) -> int:
    """How far a check raises the peak of a new process, the library's own memory included."""
    code = f"""
import vppart
def peak_after(size):
    lists = vppart.list_of("x", vppart.integer("n"), size, size)
    vppart.check(lambda x: True, lists, seed=1, strategy="auto", max_tests=20)
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
print(-peak_after(1) + peak_after({size}))
"""
    return int(subprocess.check_output([sys.executable, "-P", "-c", code]))


def growth() -> None:
    print("\n| Integers in a list | ms a test | more peak memory, KiB |")
    print("|--:|--:|--:|")
    for size in (10_000, 100_000, 1_000_000):
        run = ours(vppart.list_of("x", INTEGER, size, size), tests=max(20, 2_000_000 // size))
        rate = statistics.median(measure(run, seed)[0] for seed in range(ROUNDS))
        memory = f"{peak_kib(size):,}" if sys.platform == "linux" else "not measured"
        print(f"| {size:,} | {1000 / rate:.2f} | {memory} |")


def main() -> int:
    least = beside_hypothesis()
    growth()
    print(f"\nThe least ratio at equal sizes is {least:.0f}; the target is at least {TARGET}.")
    return least < TARGET


if __name__ == "__main__":
    sys.exit(main())
