"""One seed gives the same tests, bit for bit, in every language, and one replay line one input."""

import json
import os
import re
import shutil
import sys

import pytest

from support import CC, CXX, PROGRAMS, ROOT, attempt, new_crate, pkg_config, run

COUNT = 1000
JNA = os.environ.get("JNA_JAR", "/usr/share/java/jna.jar")

VECTORS = json.loads((ROOT / "tests/samples/replay_vectors.json").read_text("utf-8"))


def assert_replays(*command, **settings):
    for vector in VECTORS:
        output = attempt(*command, VPPART_REPLAY=vector["replay"], **settings).stdout
        csv = "\n".join(f"{name},{count}" for name, count in vector["rows"])
        assert {*re.findall(r"in hex: (\w+)", output)} == {csv.encode().hex()}, output


def assert_shrinks_rows(*command, **settings):
    result = attempt(*command, **settings)
    assert result.returncode == 1, result.stderr
    assert re.search(r"in hex: (0a|2c)2c30\n", result.stdout), result.stdout


def parse(output):
    return [[float(number).hex() for number in line.split()] for line in output.splitlines()]


def compiled(compiler, source, lib, folder):
    run(*compiler, PROGRAMS / source, *pkg_config(lib, "--cflags", "--libs"), cwd=folder)
    return parse(run(folder / "a.out", COUNT, LD_LIBRARY_PATH=lib))


@pytest.fixture(scope="module")
def from_c(lib, tmp_path_factory):
    tests = compiled(CC, "first_tests.c", lib, tmp_path_factory.mktemp("c"))
    assert len(tests) == len({tuple(test) for test in tests}) == COUNT
    return tests


def test_cpp(from_c, lib, tmp_path):
    assert compiled(CXX, "first_tests.cpp", lib, tmp_path) == from_c


@pytest.mark.parametrize(("compiler", "source"), [(CC, "rows.c"), (CXX, "rows.cpp")])
def test_c_and_cpp_replay(compiler, source, lib):
    run(*compiler, PROGRAMS / source, *pkg_config(lib, "--cflags", "--libs"))
    assert_replays("./a.out", LD_LIBRARY_PATH=lib)


def test_rust_depending_on_a_git_url(from_c, git_url, quick_cargo):
    new_crate("first_tests.rs", f'git = "{git_url}"')
    assert parse(run("cargo", "run", "--release", "--", COUNT, **quick_cargo)) == from_c
    shutil.copy(PROGRAMS / "rows.rs", "src/main.rs")
    assert_replays("cargo", "run", "--release", **quick_cargo)


def test_python(from_c):
    assert parse(run(sys.executable, PROGRAMS / "first_tests.py", COUNT)) == from_c
    assert_replays(sys.executable, PROGRAMS / "rows.py")


def test_node(from_c, lib):
    for name in ("package.json", "check.mjs"):
        shutil.copy(ROOT / "bindings/node" / name, ".")
    shutil.copy(PROGRAMS / "first_tests.mjs", ".")
    run("npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund")
    assert parse(run("node", "first_tests.mjs", COUNT, LD_LIBRARY_PATH=lib)) == from_c
    assert_shrinks_rows("node", "check.mjs", LD_LIBRARY_PATH=lib)
    assert_replays("node", "check.mjs", LD_LIBRARY_PATH=lib)


def test_java(from_c, lib):
    sources = PROGRAMS / "FirstTests.java", ROOT / "bindings/java/Check.java"
    run("javac", "-Xlint:all,-path", "-Werror", "-cp", JNA, "-d", ".", *sources)
    assert parse(run("java", "-cp", f"{JNA}:.", "FirstTests", COUNT, LD_LIBRARY_PATH=lib)) == from_c
    assert_shrinks_rows("java", "-cp", f"{JNA}:.", "Check", LD_LIBRARY_PATH=lib)
    assert_replays("java", "-cp", f"{JNA}:.", "Check", LD_LIBRARY_PATH=lib)
