"""Times a batch against the one C call that draws its tests, and all else against a batch."""

import statistics
import sys
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import islice, product

import vppart
from vppart._native import ffi, lib, require

TESTS = 20_000
ROUNDS = 31
STRATEGIES = "spread", "hunt", "vpp", "random"
# With `random` the engine does less for a test than Python does to make its tuple.
HELD_TO_TARGETS = "spread", "hunt", "vpp"
TARGETS = {"batch": 1.2, "iterator": 2.5, "check": 4.0}

REALS = [vppart.real(f"x{i}", 0, 1) for i in range(10)]
MIXED: list[vppart.Axis] = [
    REALS[0],
    vppart.integer("n", 0, 10**6),
    vppart.boolean("b"),
    vppart.choice("c", "abcde"),
]
DOMAINS = {"2 reals": REALS[:2], "10 reals": REALS, "4 mixed": MIXED}

malloc = ffi.new_allocator(should_clear_after_alloc=False)


def c_call(generator: vppart.Generator, dimension: int) -> None:
    out, written = malloc("double[]", TESTS * dimension), ffi.new("size_t *")
    require(lib.vppart_gen_fill(generator._handle, out, len(out), written))


def one_round(axes: list[vppart.Axis], options: vppart.Options, turn: int) -> dict[str, float]:
    """The seconds of each way to get the same tests. Only that of `check` includes setting up."""
    new = partial(vppart.Generator, *axes, **options)
    ways: list[tuple[str, Callable[[], object]]] = [
        ("C", partial(c_call, new(), len(axes))),
        ("batch", partial(new().batch, TESTS)),
        ("iterator", partial(deque, islice(new(), TESTS), maxlen=0)),
        ("check", partial(vppart.check, lambda *test: True, *axes, max_tests=TESTS, **options)),
    ]
    seconds = {}
    # Whichever runs later finds warmer caches, so they take turns.
    for name, way in ways[::-1] if turn % 2 else ways:
        start = time.thread_time()
        way()
        seconds[name] = time.thread_time() - start
    return seconds


def main() -> int:
    print(f"{TESTS:,} tests; processor time, the median of {ROUNDS} rounds\n")
    print(
        "| strategy | axes | batch, ns a test | batch / C call | iterator / batch | check / batch |"
    )
    print("|---|---|--:|--:|--:|--:|")
    worst = dict.fromkeys(TARGETS, 0.0)
    for strategy, (domain, axes) in product(STRATEGIES, DOMAINS.items()):
        rounds = [one_round(axes, {"strategy": strategy, "seed": n}, n) for n in range(ROUNDS)]
        batch = statistics.median(seconds["batch"] for seconds in rounds)
        ratios = {
            way: statistics.median(seconds[way] / seconds[base] for seconds in rounds)
            for way, base in [("batch", "C"), ("iterator", "batch"), ("check", "batch")]
        }
        if strategy in HELD_TO_TARGETS:
            worst = {way: max(worst[way], ratios[way]) for way in worst}
        cells = " | ".join(f"{ratio:.2f}" for ratio in ratios.values())
        print(f"| `{strategy}` | {domain} | {batch / TESTS * 1e9:,.0f} | {cells} |", flush=True)
    print(f"\nThe worst ratios under {', '.join(HELD_TO_TARGETS)}:")
    for way, target in TARGETS.items():
        print(f"  {way}: {worst[way]:.2f}; the target is at most {target}")
    return any(worst[way] > target for way, target in TARGETS.items())


if __name__ == "__main__":
    sys.exit(main())
