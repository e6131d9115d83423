"""How often each tool shrinks a failure to the least, and in how many calls.

A call counts from the first failure on, that one and all repeats included.
"""

import argparse
import importlib
import statistics
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from contestants import Hypothesis, Problem, Tool, Vppart, VppartMapped

TOOLS: dict[str, Tool] = {"vppart": Vppart(), "mapped": VppartMapped(), "hypothesis": Hypothesis()}


class Figures(NamedTuple):
    least: float
    calls: float

    def cells(self) -> list[str]:
        return [f"{self.least:.0%}", f"{self.calls:.0f}"]


def shrink(tool: Tool, problem: Problem, seed: int) -> tuple[Any, int]:
    """What it ended at, and its calls: none if it found no failure."""
    calls = 0

    def test(value: Any) -> None:
        nonlocal calls
        calls += calls > 0
        if not problem.holds(value):
            calls = max(calls, 1)
            raise AssertionError

    return tool.check(problem.input, test, seed), calls


def measure(tool: Tool, problem: Problem, seeds: int, misses: Counter[str]) -> Figures:
    """Only the seeds that find a failure count."""
    runs = [run for seed in range(1, seeds + 1) if (run := shrink(tool, problem, seed))[1]]
    if not runs:
        raise SystemExit(f"{tool.name} found no failure to shrink")
    others = [repr(shrunk) for shrunk, _ in runs if not problem.is_least(shrunk)]
    misses.update(f"{tool.name} ended at {other[:200]}" for other in others)
    return Figures(1 - len(others) / len(runs), statistics.mean(calls for _, calls in runs))


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def race(
    problems: dict[str, Callable[[Tool], Problem]], tools: list[Tool], seeds: int, verbose: bool
) -> None:
    print_row(["Problem", *(f"{tool.name}: {what}" for tool in tools for what in Figures._fields)])
    print_row(["---", *["--:"] * 2 * len(tools)])
    rows = []
    for name, problem in problems.items():
        misses: Counter[str] = Counter()
        rows.append([measure(tool, problem(tool), seeds, misses) for tool in tools])
        print_row([name, *(cell for figures in rows[-1] for cell in figures.cells())])
        for miss, count in misses.most_common(3 if verbose else 0):
            print(f"    {count} x {miss}")
    means = [
        Figures(
            statistics.mean(figures.least for figures in column),
            statistics.geometric_mean(figures.calls for figures in column),
        )
        for column in zip(*rows, strict=True)
    ]
    print_row(["**Mean, geometric for calls**", *(cell for mean in means for cell in mean.cells())])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sets", nargs="+", metavar="SET", help="a module of problems in this folder"
    )
    parser.add_argument("--only", type=lambda names: names.split(","), help="these problems")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--with", dest="tools", default="vppart,hypothesis", help=", ".join(TOOLS))
    parser.add_argument("--verbose", action="store_true", help="show where the misses ended")
    options = parser.parse_args()
    for name in options.sets:
        problems = importlib.import_module(name).PROBLEMS
        print(f"\n{name}\n")
        race(
            {key: problems[key] for key in options.only or problems},
            [TOOLS[tool] for tool in options.tools.split(",")],
            options.seeds,
            options.verbose,
        )


if __name__ == "__main__":
    main()
