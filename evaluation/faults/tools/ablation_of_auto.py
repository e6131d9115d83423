"""Measures `auto` without each of the parts that it adds to `hunt`, on what that part is for.

Usage: ablation_of_auto.py LIBRARY FOLDER, where the library was built with `--cfg vppart_ablation`,
and the folder has the programs of evaluation/etna, linked with it.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from ablation import FAULTS, run_without
from compare import compare, print_row, summary

# The parts, and what they are measured on: sets of faults or workloads, with the seeds for each.
TABLES = [
    (["beside", "notable", "share"], {"edges.py": 40, "more_edges.py": 20, "near_edges.py": 20}),
    (
        ["small", "large", "equal", "related"],
        {"large_sizes.py": 5, "drawn_numbers.py": 40, "bst": 20, "intervals": 10},
    ),
    (
        ["edits", "graft", "change", "splice", "adapt", "reorder", "copy", "rarity"],
        {"rbt": 4, "stlc": 4, "intervals": 20},
    ),
]
CALLS = 5000


def cell(name: str, seeds: int, programs: Path) -> str:
    """The faults found, and the geometric mean of the tests."""
    if name.endswith(".py"):
        found, tests = summary([row.scores[0] for row in compare(FAULTS / name, ["auto"], seeds)])
    else:
        options = f"--with auto --inputs type-based --seeds {seeds} --budget {CALLS}".split()
        total = subprocess.check_output([programs / name, *options], text=True).splitlines()[-1]
        found, tests = map(float, re.findall(r"(?:solved|calls) +([\d.]+)", total))
    return f"{found:.1f}, {tests:.0f}"


def main() -> None:
    library, programs, *table = sys.argv[1:]
    if table:
        _, sets = TABLES[int(table[0])]
        cells = (cell(name, seeds, Path(programs)) for name, seeds in sets.items())
        print_row([os.environ["VPPART_WITHOUT"], *cells])
        return
    for number, (parts, sets) in enumerate(TABLES):
        print(flush=True)
        print_row(["Without", *(name.removesuffix(".py") for name in sets)])
        print_row(["---", *["--:"] * len(sets)])
        run_without(["nothing", *parts], library, str(number))


if __name__ == "__main__":
    main()
