"""Races vppart and libFuzzer to the goals of some subjects in this folder.

It finds an installed vppart through pkg-config. `plain` is the default check, and `guided` the same
source built with the module `vppart-coverage`. `libfuzzer` starts from nothing, with value profiles
on. Each run is counted, so a goal that a run misses costs it the whole budget.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


@dataclass
class Entrant:
    contender: str
    without: str | None = None
    """The parts that a build for ablations leaves out."""
    first_calls: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """For each goal, the call of each run that first reached it, or 0."""
    seconds: float = 0.0

    @property
    def name(self) -> str:
        return self.contender if self.without is None else f"no {self.without}"

    def run(self, program: Path, subject: str, seed: int, budget: int) -> None:
        fuzzing = [f"-runs={budget}", f"-seed={seed}", "-max_len=64", "-use_value_profile=1"]
        settings = {
            "TESTS": budget,
            "SEED": seed,
            "STRATEGY": "auto",
            "WITHOUT": self.without or "",
        }
        before = sum(os.times()[2:4])
        done = subprocess.run(
            [program, *(fuzzing if self.contender == "libfuzzer" else [])],
            env=os.environ | {f"VPPART_{name}": str(value) for name, value in settings.items()},
            cwd=program.parent,
            capture_output=True,
            errors="replace",
            check=True,
        )
        self.seconds += sum(os.times()[2:4]) - before
        for goal, call in (line.split("\t") for line in done.stdout.splitlines()):
            self.first_calls[f"{subject}: {goal}"].append(int(call))


def build(contender: str, subject: str, program: Path) -> None:
    if contender == "libfuzzer":
        compiler, flags = "clang++", ["-DLIBFUZZER", "-fsanitize=fuzzer"]
    else:
        module = "vppart-coverage" if contender == "guided" else "vppart"
        query = ["pkg-config", "--cflags", "--libs", module]
        compiler, flags = "g++", subprocess.check_output(query, text=True).split()
    source = FOLDER / f"{subject}.cpp"
    subprocess.run(
        [compiler, "-std=c++17", "-O1", "-DNDEBUG", source, "-o", program, *flags], check=True
    )


def print_table(entrants: list[Entrant], budget: int, calls_made: int) -> None:
    def share(runs: list[int]) -> float:
        return statistics.mean(map(bool, runs))

    def mean(runs: list[int]) -> float:
        return statistics.mean(call or budget for call in runs)

    print(f"{'share reached, mean calls':36}", *(f"{each.name:>14}" for each in entrants))
    goals = list(entrants[0].first_calls)
    for goal in goals:
        columns = [each.first_calls[goal] for each in entrants]
        print(f"{goal:36}", *(f"{share(runs):6.0%}{mean(runs):8.0f}" for runs in columns))
    for each in entrants:
        reached = sum(map(share, each.first_calls.values()))
        calls = statistics.geometric_mean(map(mean, each.first_calls.values()))
        print(
            f"{each.name}: {reached:.1f} of {len(goals)} goals, in {calls:.0f} calls; "
            f"{calls_made / each.seconds:.0f} calls a CPU second"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="+")
    parser.add_argument("--with", dest="contenders", default="plain,guided,libfuzzer")
    parser.add_argument("--without", nargs="+", default=[None])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--budget", type=int, default=200_000)
    options = parser.parse_args()
    contenders = options.contenders.split(",")
    entrants = [Entrant(name, parts) for name in contenders for parts in options.without]
    with tempfile.TemporaryDirectory() as scratch:
        for subject in options.subjects:
            for contender in contenders:
                build(contender, subject, Path(scratch, contender))
            for seed in range(1, options.runs + 1):
                for entrant in entrants:
                    entrant.run(Path(scratch, entrant.contender), subject, seed, options.budget)
    print_table(entrants, options.budget, options.budget * options.runs * len(options.subjects))


if __name__ == "__main__":
    main()
