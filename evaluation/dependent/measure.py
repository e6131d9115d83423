"""What vppart costs as a dev-dependency, beside proptest: see docs/performance.md."""

import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TESTS = 20_000
# The most that an unoptimised build may take, as a multiple of proptest's.
LIMIT = 1.5

VPPART = f"vppart = {{ path = {json.dumps(str(ROOT))} }}"
PROPTEST = 'proptest = "1"'
# Cargo builds a dependency incrementally only if it is given by a path.
FROM_GIT = "[profile.dev.package.vppart]\nincremental = false"
OPTIMISED = FROM_GIT + "\nopt-level = 2\ndebug = false\ndebug-assertions = false\ncodegen-units = 1"
# They share libc, getrandom and rand_core with vppart.
OTHERS = [PROPTEST, 'tempfile = "3"', 'serde = { version = "1", features = ["derive"] }']


def run(command: list[str], folder: Path) -> tuple[float, str]:
    """The CPU seconds that a command takes, and its output."""
    environment = {**os.environ, "TESTS": str(TESTS), "CARGO_TARGET_DIR": str(folder / "target")}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output(command, cwd=folder, env=environment, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime - before.ru_utime + after.ru_stime - before.ru_stime, output


def build(crate: Path, dependencies: list[str], profile: str = "") -> tuple[float, list[Any]]:
    """The CPU seconds to build the crate's tests, and cargo's message on each artifact."""
    package = '[workspace]\n[package]\nname = "dependent"\nedition = "2024"\n[dev-dependencies]'
    (crate / "Cargo.toml").write_text("\n".join([package, *dependencies, profile]))
    run(["cargo", "fetch", "--quiet"], crate)
    command = ["cargo", "test", "--quiet", "--no-run", "--message-format=json-render-diagnostics"]
    seconds, output = run(command, crate)
    messages = map(json.loads, output.splitlines())
    return seconds, [message for message in messages if message["reason"] == "compiler-artifact"]


def measure(crate: Path, title: str, source: str, dependency: str, profile: str = "") -> float:
    """Prints the row of a new crate, and returns the CPU seconds of its build."""
    (crate / "tests").mkdir(parents=True)
    shutil.copy(HERE / source, crate / "tests")
    shutil.copy(ROOT / "Cargo.lock", crate)
    seconds, artifacts = build(crate, [dependency], profile)
    megabytes = int(run(["du", "-sk", "target"], crate)[1].split()[0]) * 1024 / 1e6
    (program,) = (artifact["executable"] for artifact in artifacts if artifact["executable"])
    numbers, lists = (TESTS / run([program, test], crate)[0] for test in ("numbers", "lists"))
    print(f"| {title} | {seconds:.1f} | {megabytes:.0f} | {numbers:,.0f} | {lists:,.0f} |")
    return seconds


def main() -> None:
    print("| Dependency | CPU seconds | MB | Two numbers, tests a second | `Vec<i32>` |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        theirs = measure(folder / "rival", "proptest", "with_proptest.rs", PROPTEST)
        ours = [
            measure(folder / "git", "vppart", "with_vppart.rs", VPPART, FROM_GIT),
            measure(folder / "path", "vppart, by a path", "with_vppart.rs", VPPART),
        ]
        measure(folder / "quick", "vppart, optimised", "with_vppart.rs", VPPART, OPTIMISED)
        _, artifacts = build(folder / "path", [VPPART, *OTHERS])

    git, path = (seconds / theirs for seconds in ours)
    print(f"\nvppart takes {git:.2f} times the CPU time of proptest, and {path:.2f} by a path.")
    if max(git, path) > LIMIT:
        sys.exit(f"The limit is {LIMIT}.")
    if not all(each["fresh"] for each in artifacts if each["target"]["name"] == "vppart"):
        sys.exit("Adding other dev-dependencies rebuilt vppart.")
    print("Adding other dev-dependencies did not rebuild it.")


if __name__ == "__main__":
    main()
