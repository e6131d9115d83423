"""Failures of one to three numbers, each a parameter of its own."""

import math
import zlib
from collections.abc import Callable
from typing import Any

from contestants import Parameters, Problem, Tool, among

WIDE, COUNT, SMALL = (-(10**6), 10**6), (0, 10**6), (0, 1000)


def problem(
    bounds: list[tuple[Any, Any]], fails: Callable[..., object], *least: float
) -> Callable[[Tool], Problem]:
    def of(tool: Tool) -> Problem:
        parts = [
            (tool.reals if isinstance(lo, float) else tool.integers)(lo, hi) for lo, hi in bounds
        ]
        return Problem(Parameters(parts), lambda values: not fails(*values), among(least))

    return of


def assuming(valid: Callable[[int], bool], threshold: int, least: int) -> Callable[[Tool], Problem]:
    def of(tool: Tool) -> Problem:
        def holds(values: tuple[int]) -> bool:
            tool.assume(valid(values[0]))
            return values[0] < threshold

        return Problem(Parameters([tool.integers(*COUNT)]), holds, among((least,)))

    return of


def is_prime(n: int) -> bool:
    return n > 1 and all(n % divisor for divisor in range(2, math.isqrt(n) + 1))


PROBLEMS: dict[str, Callable[[Tool], Problem]] = {
    "threshold": problem([WIDE], lambda n: n >= 4242, 4242),
    "past a limit": problem([(-(2**63), 2**63 - 1)], lambda n: n * n >= 2**62, 2**31),
    "either side": problem([WIDE], lambda n: n > 5000 or n < -300, -301),
    "window": problem([COUNT], lambda n: 3000 <= n < 9000, 3000),
    "two stretches": problem([COUNT], lambda n: 20_000 <= n < 40_000 or n > 300_000, 20_000),
    "remainder": problem([WIDE], lambda n: n % 97 == 50, -47),
    "remainder past a threshold": problem([COUNT], lambda n: n > 5000 and n % 53 == 7, 5042),
    "late in a period": problem([COUNT], lambda n: n % 100 >= 90, 90),
    "second of an hour": problem([COUNT], lambda n: n % 3600 == 3599, 3599),
    "two bits": problem([(0, 2**32 - 1)], lambda n: n & 0x4100 == 0x4100, 0x4100),
    "power of two": problem([(0, 2**40)], lambda n: n > 100 and n & (n - 1) == 0, 128),
    "prime": problem([COUNT], lambda n: n > 1000 and is_prime(n), 1009),
    "hash": problem([COUNT], lambda n: zlib.crc32(b"%d" % n) % 61 == 3, 69),
    "digits": problem([COUNT], lambda n: "77" in str(n), 77),
    "valid if odd": assuming(lambda n: n % 2 == 1, 500, 501),
    "valid in steps": assuming(lambda n: n % 12 == 0, 5000, 5004),
    "valid from": assuming(lambda n: n > 777, 0, 778),
    "two thresholds": problem([WIDE, WIDE], lambda a, b: a > 100 and b > 250, 101, 251),
    "equal": problem([SMALL, SMALL], lambda a, b: a == b >= 123, 123, 123),
    "equal at a remainder": problem(
        [SMALL, SMALL], lambda a, b: a == b > 50 and a % 13 == 5, 57, 57
    ),
    "three equal": problem([(0, 200)] * 3, lambda a, b, c: a == b == c > 30, 31, 31, 31),
    "sum": problem([SMALL, SMALL], lambda a, b: a + b > 1500, 501, 1000),
    "exact sum": problem([SMALL, SMALL], lambda a, b: a + b == 1234, 234, 1000),
    "sum of three": problem([SMALL] * 3, lambda a, b, c: a + b + c > 1500, 0, 501, 1000),
    "difference": problem([SMALL, SMALL], lambda a, b: a - b == 17 and b > 40, 58, 41),
    "gap": problem([SMALL, SMALL], lambda a, b: a > b + 100 and b > 20, 122, 21),
    "successor at a remainder": problem(
        [SMALL, SMALL], lambda a, b: b == a + 1 and a % 5 == 4, 4, 5
    ),
    "opposite": problem([WIDE, WIDE], lambda a, b: a == -b and a > 70, 71, -71),
    "ratio": problem([SMALL, SMALL], lambda a, b: a == 3 * b > 20, 21, 7),
    "multiple": problem([SMALL, SMALL], lambda a, b: b > a > 10 and b % a == 0, 11, 22),
    "product": problem([SMALL, SMALL], lambda a, b: a * b > 50_000, 51, 981),
    "exact product": problem([(1, 400)] * 2, lambda a, b: a * b == 360, 1, 360),
    "ascending": problem([SMALL] * 3, lambda a, b, c: 10 < a < b < c, 11, 12, 13),
    "right triangle": problem([(1, 30)] * 3, lambda a, b, c: a * a + b * b == c * c, 3, 4, 5),
    "real threshold": problem([(0.0, 1e5)], lambda x: x >= 4242, 4242.0),
    "real window": problem([(0.0, 1.0)], lambda x: 0.6371 <= x < 0.6389, 0.638),
    "real sum": problem([(0.0, 100.0)] * 2, lambda x, y: x + y > 150, 51.0, 100.0),
    "real equal": problem([(0.0, 100.0)] * 2, lambda x, y: x == y > 12, 13.0, 13.0),
    "real and count": problem([(0.0, 100.0), SMALL], lambda x, n: x * n > 2500, 3.0, 834),
}
