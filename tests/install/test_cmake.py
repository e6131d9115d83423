"""find_package, FetchContent and add_subdirectory."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

from support import (
    PROGRAMS,
    RELEASE,
    ROOT,
    SONAME,
    VERSION,
    assert_finds_the_fault,
    assert_shrinks_a_list,
    attempt,
    files_in,
    make,
    run,
)

MAJOR, MINOR, _ = map(int, VERSION.split("."))


def configure(project, **definitions):
    shutil.copytree(PROGRAMS, "programs", dirs_exist_ok=True)
    options = [f"-D{name}={value}" for name, value in definitions.items()]
    run("cmake", "-S", f"programs/{project}", "-B", "out", *options)


def assert_both_find_the_fault(assert_finds=assert_finds_the_fault):
    for program, shared in [("out/with_shared", True), ("out/with_static", False)]:
        assert (SONAME in run("readelf", "--dynamic", program)) == shared
        assert_finds(program)


def assert_only_guidance_finds_the_fault():
    assert 'verb = "PROPFIND"' in assert_finds_the_fault("out/guided")
    assert "passed" in run("out/guided", VPPART_STRATEGY="hunt")


def test_googletest_through_find_package(unpacked):
    configure("gtest", CMAKE_PREFIX_PATH=unpacked)
    run("cmake", "--build", "out")
    assert_both_find_the_fault(assert_shrinks_a_list)
    assert_only_guidance_finds_the_fault()


def test_googletest_through_fetchcontent(git_url, quick_cargo):
    configure("gtest", VPPART_URL=git_url, VPPART_CARGO_TARGET_DIR=quick_cargo["CARGO_TARGET_DIR"])
    build = attempt("cmake", "--build", "out", CARGO_TERM_VERBOSE="true", **quick_cargo)
    assert build.returncode == 0, build.stdout + build.stderr
    assert_both_find_the_fault(assert_shrinks_a_list)
    assert_only_guidance_finds_the_fault()

    crates = set(re.findall(r"(?:Compiling|Fresh) (\S+) v", build.stderr))
    study = tomllib.loads((ROOT / "evaluation/study/Cargo.toml").read_text())
    assert "vppart" in crates
    assert not crates & {study["package"]["name"], "plotters", "rayon", "clap", "proptest"}
    assert "Total Tests: 1" in run("ctest", "--show-only", cwd="out")
    assert not run("git", "status", "--short", "--ignored", cwd="out/_deps/vppart-src")
    run("cmake", "--install", "out", "--prefix", "installed")
    assert not files_in(Path("installed"))


def test_c_through_add_subdirectory():
    configure("c_project", VPPART_FOLDER=ROOT, VPPART_CARGO_TARGET_DIR=RELEASE.parent)
    run("cmake", "--build", "out")
    assert_both_find_the_fault()
    assert "Linking" not in run("cmake", "--build", "out")


def test_c_through_find_package_after_a_move(tmp_path):
    make("install", f"PREFIX={tmp_path}/here", "LIBDIR=lib/arch")
    moved = (tmp_path / "here").rename(tmp_path / "over there")
    configure("c_project", vppart_DIR=moved / "lib/arch/cmake/vppart")
    run("cmake", "--build", "out")
    assert_both_find_the_fault()


@pytest.mark.parametrize(
    ("wanted", "found"),
    [
        (f"{MAJOR}", True),
        (f"{VERSION} EXACT", True),
        (f"{MAJOR - 1}...<{MAJOR + 1}", True),
        (f"{MAJOR}.{MINOR + 1}", False),
        (f"{MAJOR - 1}.9", False),
        (f"{MAJOR - 1}...<{MAJOR}", False),
    ],
)
def test_versions(lib, wanted, found):
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.19)\nproject(user NONE)\n"
        f"find_package(vppart {wanted} REQUIRED)\nfind_package(vppart REQUIRED)\n"
    )
    finished = attempt("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={lib.parent}")
    assert (finished.returncode == 0) == found, finished.stderr
