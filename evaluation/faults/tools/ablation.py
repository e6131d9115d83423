"""Measures `hunt` without each of its parts in turn.

Usage: ablation.py LIBRARY MEAN_TESTS [PARTS...], where the library was built with
`--cfg vppart_ablation`, and the program is cpp_tests/harness/tools/mean_tests.cpp, linked with it.
Parts with commas between them are left out together.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import options
from compare import compare, print_row, summary

import vppart

FAULTS = Path(__file__).resolve().parent.parent
# With the seeds for each.
SETS = {"numbers": 20, "edges.py": 100, "more_edges.py": 40}
SUBJECT_SEEDS = 100
PARTS = [
    *["nothing", "tree", "order", "covering"],
    *["constant", "single", "corner", "pair", "copies", "zoom"],
    *["landmark", "magnitude", "limit", "power", "decimal", "multiple"],
]
# Parts that stand in for one another.
GROUPS = ["pair,copies", "landmark,magnitude,decimal"]


def measure(mean_tests: str) -> None:
    """Prints the row of the part that the environment leaves out."""
    cells = [os.environ["VPPART_WITHOUT"]]
    for name, seeds in SETS.items():
        found, tests = summary([row.scores[0] for row in compare(FAULTS / name, ["hunt"], seeds)])
        cells.append(f"{found:.1f}, {tests:.1f}")
    lines = subprocess.check_output([mean_tests, "hunt", str(SUBJECT_SEEDS)], text=True)
    means = [float(line.split()[-1]) for line in lines.splitlines()]
    cells.append(f"{statistics.geometric_mean(means):.0f}")
    print_row([*cells, f"{options.over_pict(options.mean_tests('hunt')):.2f}"])


def run_without(parts: Iterable[str], library: str, *arguments: str) -> None:
    """Runs this program again for each part, with the package on that library."""
    with tempfile.TemporaryDirectory() as folder:
        package = shutil.copytree(Path(vppart.__file__).parent, Path(folder, "vppart"))
        shutil.copy(library, next(package.glob("_library.*")))
        for part in parts:
            environment = os.environ | {
                "PYTHONPATH": os.pathsep.join([folder, *sys.path]),
                "VPPART_WITHOUT": part,
            }
            subprocess.run([sys.executable, *sys.argv, *arguments], env=environment, check=True)


def main() -> None:
    library, mean_tests, *parts = sys.argv[1:]
    if unknown := {name for group in parts for name in group.split(",")} - set(PARTS):
        sys.exit(f"hunt has no part {min(unknown)!r}: choose from {', '.join(PARTS)}")
    if "VPPART_WITHOUT" in os.environ:
        measure(mean_tests)
        return
    print_row(["Without", *(name.removesuffix(".py") for name in SETS), "C++ programs", "options"])
    print_row(["---", *["--:"] * (len(SETS) + 2)])
    run_without(parts or PARTS + GROUPS, library)


if __name__ == "__main__":
    main()
