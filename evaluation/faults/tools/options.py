"""The tests that it takes to cover all pairs or triples of options, beside PICT's counts."""

import argparse
import itertools
import math
import statistics

from compare import print_row

import vppart

# The sizes of the options, the size of a tuple, and PICT's count.
MODELS = {
    "3^4": ([3] * 4, 2, 9),
    "3^13": ([3] * 13, 2, 18),
    "4^15 3^17 2^29": ([4] * 15 + [3] * 17 + [2] * 29, 2, 37),
    "4 3^39 2^35": ([4] + [3] * 39 + [2] * 35, 2, 27),
    "2^100": ([2] * 100, 2, 15),
    "10^20": ([10] * 20, 2, 210),
    "3^13, triples": ([3] * 13, 3, 74),
}
SEEDS = range(1, 11)


def tests_to_cover(strategy: str, sizes: list[int], strength: int, seed: int, reals: int) -> int:
    axes: list[vppart.Axis] = [
        vppart.choice(f"option{place}", range(size)) for place, size in enumerate(sizes)
    ]
    axes += [vppart.real(f"x{place}") for place in range(reals)]
    groups = itertools.combinations(range(len(sizes)), strength)
    seen: dict[tuple[int, ...], set[tuple[int, ...]]] = {group: set() for group in groups}
    for count, test in enumerate(vppart.Generator(*axes, strategy=strategy, seed=seed), 1):
        for group, values in list(seen.items()):
            values.add(tuple(test[place] for place in group))
            if len(values) == math.prod(sizes[place] for place in group):
                del seen[group]
        if not seen:
            return count
    raise AssertionError("the domain ended before it was covered")


def mean_tests(strategy: str, reals: int = 0) -> list[float]:
    """For each model, with so many axes of reals beside it."""
    return [
        statistics.mean(tests_to_cover(strategy, sizes, strength, seed, reals) for seed in SEEDS)
        for sizes, strength, _ in MODELS.values()
    ]


def over_pict(means: list[float]) -> float:
    counts = (count for *_, count in MODELS.values())
    return statistics.geometric_mean(mean / pict for mean, pict in zip(means, counts, strict=True))


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    columns = {name: mean_tests(name) for name in ("auto", "spread", "random")}
    columns["auto, beside two reals"] = mean_tests("auto", reals=2)
    print("\n## options\n")
    print_row(["Options", "PICT", *columns])
    print_row(["---", *["--:"] * (1 + len(columns))])
    for place, (name, (*_, pict)) in enumerate(MODELS.items()):
        print_row([name, pict, *(f"{means[place]:.1f}" for means in columns.values())])
    print_row(["**Over PICT**", 1, *(f"{over_pict(means):.2f}" for means in columns.values())])


if __name__ == "__main__":
    main()
