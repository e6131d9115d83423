"""One seed gives the same tests, bit for bit, in every language."""

import os
import shutil
import sys

import pytest

from support import CC, CXX, PROGRAMS, ROOT, new_crate, pkg_config, run

COUNT = 1000
JNA = os.environ.get("JNA_JAR", "/usr/share/java/jna.jar")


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


def test_rust_depending_on_a_git_url(from_c, git_url, quick_cargo):
    new_crate("first_tests.rs", f'git = "{git_url}"')
    assert parse(run("cargo", "run", "--release", "--", COUNT, **quick_cargo)) == from_c


def test_python(from_c):
    assert parse(run(sys.executable, PROGRAMS / "first_tests.py", COUNT)) == from_c


def test_node(from_c, lib):
    for name in ("package.json", "first_tests.mjs"):
        shutil.copy(ROOT / "bindings/node" / name, ".")
    run("npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund")
    assert parse(run("node", "first_tests.mjs", COUNT, LD_LIBRARY_PATH=lib)) == from_c


def test_java(from_c, lib):
    source = ROOT / "bindings/java/FirstTests.java"
    run("javac", "-Xlint:all,-path", "-Werror", "-cp", JNA, "-d", ".", source)
    assert parse(run("java", "-cp", f"{JNA}:.", "FirstTests", COUNT, LD_LIBRARY_PATH=lib)) == from_c
