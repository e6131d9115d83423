"""Counts the tests that tools take to find each fault in some sets, as Markdown tables."""

import argparse
import multiprocessing
import statistics
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import catalogue
from contenders import first_failure

BUDGET = 1000


@dataclass(frozen=True)
class Score:
    """Of one tool on one fault, over the seeds. A miss counts as the budget."""

    share_found: float
    mean_tests: float

    def __str__(self) -> str:
        share = "" if self.share_found == 1 else f" ({self.share_found:.0%})"
        return f"{self.mean_tests:.0f}{share}" if self.share_found else "never"


@dataclass(frozen=True)
class Row:
    fault: str
    source: str
    scores: list[Score]


def compare(fault_set: Path, contenders: Sequence[str], seeds: int) -> list[Row]:
    files = catalogue.files_of(fault_set)
    for file in files:
        catalogue.install(file)
    with multiprocessing.get_context("spawn").Pool(maxtasksperchild=1) as pool:
        rows = pool.map(partial(_compare_on_file, contenders, seeds), files, chunksize=1)
    return [row for of_file in rows for row in of_file]


def summary(scores: Sequence[Score]) -> tuple[float, float]:
    """The faults found, and the geometric mean of the tests."""
    found = sum(score.share_found for score in scores)
    return found, statistics.geometric_mean(score.mean_tests for score in scores)


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _compare_on_file(contenders: Sequence[str], seeds: int, file: Path) -> list[Row]:
    warnings.simplefilter("ignore")

    def score(contender: str, fault: catalogue.Fault) -> Score:
        runs = [first_failure(contender, fault, seed, BUDGET) for seed in range(1, seeds + 1)]
        return Score(sum(map(bool, runs)) / seeds, statistics.mean(n or BUDGET for n in runs))

    return [
        Row(fault.name, fault.source, [score(contender, fault) for contender in contenders])
        for fault in catalogue.load(file)
    ]


def _print_table(rows: Sequence[Row], contenders: Sequence[str]) -> None:
    credited = any(row.source for row in rows)
    print_row(["Fault", *contenders, *["Report"] * credited])
    print_row(["---", *["--:"] * len(contenders), *["---"] * credited])
    for row in rows:
        print_row([row.fault, *row.scores, *[row.source] * credited])
    summaries = [summary(scores) for scores in zip(*(row.scores for row in rows), strict=True)]
    for column, title in enumerate([f"**Found, of {len(rows)}**", "**Geometric mean**"]):
        print_row([title, *(f"{pair[column]:.1f}" for pair in summaries), *[""] * credited])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path, nargs="+", metavar="SET")
    parser.add_argument("--with", dest="contenders", default="auto,hunt,spread,random,hypothesis")
    parser.add_argument("--seeds", type=int, default=30)
    options = parser.parse_args()
    contenders = options.contenders.split(",")
    for fault_set in options.sets:
        print(f"\n## {fault_set.stem}\n")
        _print_table(compare(fault_set, contenders, options.seeds), contenders)


if __name__ == "__main__":
    main()
