"""Runs the tests of earlier releases, unchanged, against today's build: `make test-released`.

A test may fail only if the release's file in this folder lists it, as `TEST: CLASS: reason`.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
COMMITS = {"1.0.0": "92bac65", "1.1.0": "3aa615e"}
# Why a test may differ.
CLASSES = {
    "wording": "it expects the words of a message or a report",
    "corrected": "it expects a result that was wrong",
    "unseeded": "it expects the strategy of a check with no seed",
    "limit": "it expects a refusal of what is now possible",
    "strategies": "it goes through Strategy::all(), and passes on those of its release",
    "internals": "it uses what is not public",
}
# In seconds, for each command, so that a test which hangs fails.
TIME_LIMIT = 1800

C_FLAGS = "-std=c99 -pedantic -Wall -Wextra -Werror -O0"
CPP_FLAGS = (
    "-std=c++17 -pedantic -Wall -Wextra -Werror -Wshadow -Wconversion -Wsign-conversion "
    "-Wold-style-cast -O0 -I$ROOT/include"
)
STATIC = "$LIBRARY/libvppart.a -lpthread -ldl -lm"
SHARED = "-L$LIBRARY -Wl,-rpath,$LIBRARY -lvppart -lpthread -lm"

# It defines a name that another file has too.
CPP_APART = ("verdict_test.cpp",)
# Each program in cpp_tests: its flags, and the command that tests it.
CPP_PROGRAMS = {
    "api/snippet": ("", "{}"),
    "api/threads": ("", "{}"),
    "adapters/gtest": (
        "-lgtest_main -lgtest",
        "cpp_tests/adapters/check_output.sh {} --gtest_filter=Adapter.",
    ),
    "adapters/catch2": ("-lCatch2WithMain", "cpp_tests/adapters/check_output.sh {} ''"),
    "adapters/doctest": ("", "cpp_tests/adapters/check_output.sh {} --test-case="),
    "builds/all_headers": ("", "{}"),
    "builds/coverage": (
        "--coverage",
        "{0} && test $(gcov --stdout {0}*.gcda | grep -Ec '^ *[1-9][0-9]*\\*?:.*// counted') = 2",
    ),
    "builds/frozen": ("", "{} | diff tests/samples/draws-cpp.txt -"),
    "builds/no_exceptions": ("-fno-exceptions -fno-rtti", "{}"),
    "builds/own_names": ("", "{}"),
    "builds/own_ubsan_hook": ("-fsanitize=undefined", "{}"),
    "builds/sanitizers": ("-g -fsanitize=address,undefined", "{}"),
    "examples/ring_buffer": ("", "{}"),
    "examples/worst_error": ("", "{} 1 100"),
}

# f_ratios compares with the paper's figures, and endurance is a benchmark.
RUST_LEFT_OUT = ("f_ratios", "endurance")
RUST_CRATES = (
    "arbitrary",
    "crc32fast",
    "libc",
    "proptest",
    "rand_xoshiro",
    "serde_json",
    "tempfile",
)
RUST_MANIFEST = """
[package]
name = "crates"
edition = "2024"

[lib]
path = "lib.rs"

[dependencies]
arbitrary = { version = "1", features = ["derive"] }
crc32fast = "1"
libc = "0.2"
proptest = { version = "1", default-features = false, features = ["std"] }
rand_xoshiro = "0.8"
serde_json = { version = "1", features = ["float_roundtrip"] }
tempfile = "3"

[workspace]

[profile.dev]
debug = false
incremental = false
"""

# The name of each test, and whether it passed.
Results = Iterator[tuple[str, bool]]


@dataclass
class Suite:
    """The files of a release, and the log of one language's tests."""

    folder: Path
    log: Path
    # The class of each test that may fail.
    allowed: dict[str, str]

    def run(self, command: str) -> bool:
        with self.log.open("a") as log:
            print(f"$ {command}", file=log, flush=True)
            shell = ["timeout", "--foreground", str(TIME_LIMIT), "bash", "-o", "pipefail", "-c"]
            ended = subprocess.run(
                [*shell, command], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        return ended.returncode == 0

    def files(self, *patterns: str) -> list[Path]:
        found = (file for pattern in patterns for file in self.folder.glob(pattern))
        return sorted(file.relative_to(self.folder) for file in found)

    def read(self, name: str) -> str:
        file = self.folder / name
        return file.read_text(errors="replace") if file.exists() else ""

    def cases(self, program: str, command: str, report: str) -> Results:
        """The tests in the JUnit file that `command` writes."""
        has_passed = self.run(command)
        cases = ElementTree.fromstring(self.read(report) or "<none/>").iter("testcase")
        results = [
            (
                f"{case.attrib['classname'].rpartition('.')[2]}::{case.attrib['name']}",
                case.find("failure") is None and case.find("error") is None,
            )
            for case in cases
            if case.find("skipped") is None
        ]
        yield from accounted_for(program, has_passed, results)


def accounted_for(program: str, has_passed: bool, results: list[tuple[str, bool]]) -> Results:
    """The results, and a failure of the program if it ran no test or none explains its status."""
    yield from results
    if not results or has_passed != all(passed for _, passed in results):
        yield program, False


def samples(suite: Suite) -> Results:
    for file in suite.files("tests/samples/**/*.*"):
        old = (suite.folder / file).read_bytes()
        new = (ROOT / file).read_bytes() if (ROOT / file).exists() else b""
        # Only the lists, which have no version in their path, may gain lines.
        if re.search(r"-v\d", str(file)):
            yield str(file), old == new
        else:
            lines = iter(new.splitlines())
            yield str(file), all(line in lines for line in old.splitlines())


def c(suite: Suite) -> Results:
    abi = "$ROOT/tools/abi.sh $ROOT/include/vppart.h $LIBRARY/libvppart.so"
    yield "abi", suite.run(f"{abi} >out/abi && ! grep -vxFf out/abi tests/samples/abi.txt")
    for source in suite.files("c_examples/*.c"):
        cmocka = "-lcmocka" if source.stem == "with_cmocka" else ""
        builds = {"source": f"-I$ROOT/include {STATIC}", "binary": f"-Ireleased-include {SHARED}"}
        for kind, flags in builds.items():
            program = f"out/{source.stem}-{kind}"
            build = f"$CC {C_FLAGS} {source} {flags} {cmocka} -o {program}"
            yield f"{source.stem}::{kind}", suite.run(f"{build} && {program}")


def cpp(suite: Suite) -> Results:
    # The files instantiate much the same templates, so they are compiled as one.
    files = suite.files("cpp_tests/api/*_test.cpp")
    apart = [str(file) for file in files if file.name in CPP_APART]
    group = (f'#include "{file}"\n' for file in files if file.name not in CPP_APART)
    (suite.folder / "group.cpp").write_text("".join(group))
    build = f"$CXX {CPP_FLAGS} group.cpp {' '.join(apart)} -lgtest_main -lgtest {SHARED} -o out/api"
    yield from suite.cases(
        "api", f"{build} && out/api --gtest_output=xml:out/api.xml", "out/api.xml"
    )
    yield "misuse", suite.run("cpp_tests/api/check_misuse.sh $CXX -std=c++17 -I$ROOT/include")

    for name, (flags, test) in CPP_PROGRAMS.items():
        for source in suite.files(f"cpp_tests/{name}.cpp"):
            program = f"out/{source.stem}"
            build = f"$CXX {CPP_FLAGS} {source} {flags} {STATIC} -o {program}"
            yield name, suite.run(f"{build} && {test.format(program)}")
    assertions = "out/gtest --gtest_filter='Assertions.*' --gtest_output=xml:out/gtest.xml"
    yield from suite.cases("Assertions", assertions, "out/gtest.xml")

    if suite.files("cpp_tests/fuzzing"):
        builds = [
            f"{compiler} {kind} {STATIC} -o out/{name}.{suffix}"
            for name, compiler in [
                ("header", f"clang++ {CPP_FLAGS} cpp_tests/fuzzing/header.cpp"),
                ("record", f"clang {C_FLAGS} -I$ROOT/include cpp_tests/fuzzing/record.c"),
            ]
            for suffix, kind in [("fuzzer", "-fsanitize=fuzzer"), ("check", "-DSHRINK")]
        ]
        yield "fuzzing", suite.run(" && ".join([*builds, "cpp_tests/fuzzing/check_fuzzers.sh out"]))


def rust_compiler(suite: Suite) -> str:
    """Cargo builds what the tests of all releases depend on, but vppart, which is built already."""
    crates = suite.folder.parent / "crates"
    if not (crates / "lib.rs").exists():
        crates.mkdir(exist_ok=True)
        (crates / "lib.rs").touch()
    (crates / "Cargo.toml").write_text(RUST_MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", crates)
    built = suite.run("cd ../crates && $CARGO build --target-dir . --message-format json >built")
    files = re.findall(r'"([^"]*/lib(\w+)-\w+\.rlib)"', (crates / "built").read_text())
    if not built:
        sys.exit(f"The crates that the tests need did not build: see {suite.log}")
    externs = (
        f"--extern {name}={shlex.quote(file)}" for file, name in files if name in RUST_CRATES
    )
    return (
        "CARGO_MANIFEST_DIR=$PWD OUT_DIR=$ROOT/include rustc --edition 2024 "
        "--extern vppart=$LIBRARY/libvppart.rlib -L dependency=$LIBRARY/deps "
        f"-L dependency=../crates/debug/deps {' '.join(externs)}"
    )


def rust(suite: Suite) -> Results:
    rustc = rust_compiler(suite)
    for source in suite.files("examples/*.rs"):
        program = f"out/example-{source.stem}"
        yield f"examples::{source.stem}", suite.run(f"{rustc} {source} -o {program} && {program}")
    for source in suite.files("tests/*.rs", "tests/*/main.rs"):
        name = source.parent.name if source.stem == "main" else source.stem
        if name not in RUST_LEFT_OUT:
            yield from rust_test(suite, rustc, name, source)


def rust_test(suite: Suite, rustc: str, name: str, source: Path) -> Results:
    build = f"{rustc} --test --crate-name {name} {source} -o out/{name}"
    # Tests that fork write among the lines of the harness, so the results go to a file.
    test = f"out/{name} --test-threads 1 --logfile out/{name}.txt"
    has_passed = suite.run(build) and suite.run(test)
    lines = re.findall(r"(?m)^(ok|failed)\b.* (\S+)$", suite.read(f"out/{name}.txt"))
    results = [(f"{name}::{case}", outcome == "ok") for outcome, case in lines]
    yield from accounted_for(name, has_passed, results)

    # Being listed must not hide a change in the sequences of a released strategy.
    listed = [
        case for _, case in lines if suite.allowed.get(f"rust/{name}::{case}") == "strategies"
    ]
    if listed:
        copy = with_released_strategies(suite) / source
        build = f"{rustc} --test --crate-name {name} {copy} -o out/{name}-again"
        test = f"out/{name}-again --test-threads 1 --exact {' '.join(listed)}"
        yield f"{name} on the released strategies", suite.run(f"{build} && {test}")


def with_released_strategies(suite: Suite) -> Path:
    """A folder with a copy of the tests, which go through the release's strategies alone."""
    count = suite.read("tests/samples/abi.txt").count("#define VPPART_STRATEGY_")
    shutil.copytree(suite.folder / "tests", suite.folder / "out/tests", dirs_exist_ok=True)
    for file in suite.folder.glob("out/tests/**/*.rs"):
        file.write_text(
            file.read_text().replace("Strategy::all()", f"Strategy::all().take({count})")
        )
    return Path("out")


def python(suite: Suite) -> Results:
    # The other system test takes a browser.
    tests = suite.files(
        "bindings/python/tests", "system_tests/test_kills.py", "system_tests/test_progress.py"
    )
    command = f"$PYTEST --quiet -rfEs --junitxml out/pytest.xml {' '.join(map(str, tests))}"
    yield from suite.cases("pytest", command, "out/pytest.xml")


PARTS = {part.__name__: part for part in (samples, c, cpp, rust, python)}


def allowed_differences(release: str) -> dict[str, str]:
    tests = {}
    for line in (HERE / f"{release}.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            entry = re.fullmatch(rf"(({'|'.join(PARTS)})/.+?): ({'|'.join(CLASSES)}): .+", line)
            if not entry:
                sys.exit(f"{release}.txt has {line!r}, not LANGUAGE/TEST: {'|'.join(CLASSES)}: why")
            tests[entry[1]] = entry[3]
    return tests


def extract(release: str, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "out").mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", COMMITS[release]], cwd=ROOT)
    # Without the release's own library, no test can use it by mistake.
    library = ["--exclude=bindings/python/vppart", "--exclude=src", "--exclude=include/*.hpp"]
    subprocess.run(["tar", "-x", *library], input=archive, cwd=folder, check=True)
    # A test compares this with the header that the build has generated.
    (folder / "include").rename(folder / "released-include")
    (folder / "include").symlink_to(ROOT / "include")


def holds(release: str, part: str, folder: Path, allowed: dict[str, str]) -> bool:
    suite, start = Suite(folder, folder / "log.txt", allowed), sum(os.times()[:4])
    results = [(f"{part}/{name}", passed) for name, passed in PARTS[part](suite)]
    failed = {name for name, passed in results if not passed}
    listed = {name for name in allowed if name.startswith(f"{part}/")}
    unknown = listed - {name for name, _ in results}
    print(
        f"{release} {part}: {len(results) - len(failed)} of {len(results)} passed, "
        f"{len(failed & listed)} differ as listed, {sum(os.times()[:4]) - start:.0f} s of CPU"
    )
    for name in sorted(failed - listed):
        print(f"  FAILED {name}" + f": see {suite.log}" * suite.log.exists())
    for name in sorted(unknown):
        print(f"  UNKNOWN {name}: {release}.txt lists it, but no such test ran")
    # A test with no seed may differ in only some runs.
    for name in sorted(listed - failed - unknown):
        print(f"  {name} is listed, but passed")
    sys.stdout.flush()
    return failed <= listed and not unknown


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library", type=Path, required=True, help="cargo's release folder")
    parser.add_argument("--pytest", type=Path, required=True, help="beside today's package")
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--releases", nargs="+", choices=COMMITS, required=True)
    parser.add_argument("--languages", nargs="+", choices=PARTS, required=True)
    options = parser.parse_args()

    for name in [name for name in os.environ if name.startswith("VPPART_")]:
        del os.environ[name]
    paths = {"ROOT": ROOT, "LIBRARY": options.library, "PYTEST": options.pytest}
    os.environ.update({name: str(path.absolute()) for name, path in paths.items()})

    verdicts = []
    for release in options.releases:
        allowed = allowed_differences(release)
        for part in dict.fromkeys(["samples", *options.languages]):
            folder = options.build.resolve() / f"{release}-{part}"
            extract(release, folder)
            verdicts.append(holds(release, part, folder, allowed))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
