"""Times drawing from Python against the one C call that draws the same tests."""

import statistics
import sys
import time
from collections import deque
from collections.abc import Callable
from itertools import islice, product

import vppart
from vppart._native import ffi, lib, require

TESTS = 20_000
ROUNDS = 31
TARGET = 1.2

malloc = ffi.new_allocator(should_clear_after_alloc=False)


def c_call(generator: vppart.Generator, dimension: int) -> None:
    out, written = malloc("double[]", TESTS * dimension), ffi.new("size_t *")
    require(lib.vppart_gen_fill(generator._handle, out, len(out), written))


def batch(generator: vppart.Generator, _dimension: int) -> None:
    generator.batch(TESTS)


def iterator(generator: vppart.Generator, _dimension: int) -> None:
    deque(islice(generator, TESTS), maxlen=0)


def seconds(
    draw: Callable[[vppart.Generator, int], None], strategy: str, dimension: int, seed: int
) -> float:
    axes = [vppart.real(f"x{i}", 0, 1) for i in range(dimension)]
    generator = vppart.Generator(*axes, strategy=strategy, seed=seed)
    start = time.thread_time()
    draw(generator, dimension)
    return time.thread_time() - start


def main() -> int:
    print(f"{TESTS:,} tests; processor time, the median of {ROUNDS} paired rounds\n")
    print("| strategy | d | C call, ns a test | batch / C call | iterator, ns a test |")
    print("|---|---|---|---|---|")
    worst = 0.0
    for strategy, dimension in product(["spread", "vpp", "random"], [2, 10]):
        rounds = []
        for seed in range(ROUNDS):
            # Whichever runs second finds warmer caches, so they take turns.
            order = [c_call, batch] if seed % 2 else [batch, c_call]
            rounds.append({draw: seconds(draw, strategy, dimension, seed) for draw in order})
        native = statistics.median(times[c_call] for times in rounds)
        ratio = statistics.median(times[batch] / times[c_call] for times in rounds)
        singly = statistics.median(seconds(iterator, strategy, dimension, s) for s in range(5))
        worst = max(worst, ratio)
        print(
            f"| `{strategy}` | {dimension} | {native / TESTS * 1e9:,.0f} | {ratio:.2f} "
            f"| {singly / TESTS * 1e9:,.0f} |"
        )
    print(f"\nThe worst ratio is {worst:.2f}; the target is at most {TARGET}.")
    return worst > TARGET


if __name__ == "__main__":
    sys.exit(main())
