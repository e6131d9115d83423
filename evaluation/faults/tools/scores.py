"""Counts the tests that tools with a score take to hit a ball that holds 0.01% of the unit cube.

Each figure is the median of the tests over the seeds, with the ball in a new place for each.
"""

import argparse
import contextlib
import math
import random
import statistics
from collections.abc import Callable, Sequence

import hypothesis
from compare import print_row
from contenders import Over, run_hypothesis

import vppart

SHARE = 1e-4
DIMS = [2, 4, 8, 12]

Point = Sequence[float]
Test = Callable[[Point], float]

# Of the distance from the ball's centre, in radii, and of the point.
SCORES: dict[str, Callable[[float, Point], float]] = {
    "smooth": lambda distance, _: -distance,
    "stepped": lambda distance, _: -math.floor(6 * math.log2(distance)),
    "rippled": lambda distance, point: (
        -math.log(distance) + 0.05 * sum(math.cos(40 * x) for x in point) / math.sqrt(len(point))
    ),
}


def with_vppart(test: Test, dims: int, seed: int, budget: int) -> None:
    axes = [vppart.real(f"x{dim}", 0, 1) for dim in range(dims)]
    vppart.check(
        lambda *point: vppart.target(test(point)),
        *axes,
        strategy="hunt",
        seed=seed,
        max_tests=budget,
    )


def with_hypothesis(test: Test, dims: int, seed: int, budget: int) -> None:
    axes = [("real", 0, 1)] * dims
    run_hypothesis(lambda *point: hypothesis.target(test(point)), axes, seed, budget)


def with_tpe(test: Test, dims: int, seed: int, budget: int) -> None:
    import optuna  # type: ignore[import-not-found, unused-ignore]

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=seed))
    for _ in range(budget):
        trial = study.ask()
        study.tell(trial, test([trial.suggest_float(f"x{dim}", 0, 1) for dim in range(dims)]))


TOOLS = {"vppart": with_vppart, "tpe": with_tpe, "hypothesis": with_hypothesis}


def tests_to_hit(
    tool: str, score: Callable[[float, Point], float], dims: int, seed: int, budget: int
) -> float:
    radius = (SHARE * math.gamma(dims / 2 + 1)) ** (1 / dims) / math.sqrt(math.pi)
    place = random.Random(seed)
    centre, tests, has_hit = [place.uniform(radius, 1 - radius) for _ in range(dims)], 0, False

    def test(point: Point) -> float:
        nonlocal tests, has_hit
        distance = math.dist(point, centre) / radius
        tests, has_hit = tests + 1, distance < 1
        if has_hit or tests == budget:
            raise Over
        return float(score(distance, point))

    with contextlib.suppress(Over):
        TOOLS[tool](test, dims, seed, budget)
    return tests if has_hit else math.inf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--with", dest="tools", default=",".join(TOOLS))
    parser.add_argument("--seeds", type=int, default=15)
    parser.add_argument("--budget", type=int, default=300)
    options = parser.parse_args()

    def print_medians(
        title: list[str], tool: str, score: Callable[[float, Point], float], budget: int
    ) -> None:
        seeds = range(1, options.seeds + 1)
        medians = [
            statistics.median(tests_to_hit(tool, score, dims, seed, budget) for seed in seeds)
            for dims in DIMS
        ]
        print_row(
            [
                *title,
                *(f"{median:.0f}" if median <= budget else f"over {budget}" for median in medians),
            ]
        )

    print_row(["Score", "Tool", *(f"d = {dims}" for dims in DIMS)])
    print_row(["---", "---", *["--:"] * len(DIMS)])
    for name, score in SCORES.items():
        for tool in options.tools.split(","):
            print_medians([name, tool], tool, score, options.budget)
    # NaN counts as no score.
    print_medians(["none", "vppart"], "vppart", lambda *_: math.nan, 100_000)
    print_medians(["pointing away", "vppart"], "vppart", lambda distance, _: distance, 100_000)


if __name__ == "__main__":
    main()
