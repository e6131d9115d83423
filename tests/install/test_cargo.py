"""The crate as it would be published, and from a git URL."""

import re
import shutil
from pathlib import Path

import pytest

from support import (
    PROGRAMS,
    ROOT,
    VERSION,
    assert_shrinks_a_list,
    assert_shrinks_a_program,
    attempt,
    new_crate,
    pkg_config,
    run,
)

# Every C compiler adds these by itself, or their static forms under -static.
IMPLICIT = {"-lc", "-lgcc_s"}


@pytest.fixture(scope="module")
def crate(quick_cargo):
    # Cargo's own verification would build every dependency once more, in another profile.
    packages = "-p", "vppart-derive", "-p", "vppart"
    run("cargo", "package", "--allow-dirty", "--no-verify", *packages, cwd=ROOT, **quick_cargo)
    return quick_cargo["CARGO_TARGET_DIR"] / f"package/vppart-{VERSION}.crate"


def use_packaged_derive(crate):
    """Cargo looks up even an optional dependency, and no registry has this one yet."""
    run("tar", "-xzmf", crate.with_name(f"vppart-derive-{VERSION}.crate"))
    Path(".cargo").mkdir()
    Path(".cargo/config.toml").write_text(
        f'patch.crates-io.vppart-derive.path = "vppart-derive-{VERSION}"'
    )


def assert_finds_both_faults(dependency, quick_cargo):
    new_crate("find_fault.rs", dependency)
    assert_shrinks_a_list("cargo", "run", "--release", **quick_cargo)
    shutil.copy(PROGRAMS / "stack.rs", "src/main.rs")
    assert_shrinks_a_program("cargo", "run", "--release", **quick_cargo)


def test_a_structured_and_a_stateful_property_from_the_package(crate, quick_cargo):
    use_packaged_derive(crate)
    run("tar", "-xzmf", crate)
    assert_finds_both_faults(f'path = "vppart-{VERSION}"', quick_cargo)


def test_a_structured_and_a_stateful_property_from_a_git_url(git_url, quick_cargo):
    assert_finds_both_faults(f'git = "{git_url}"', quick_cargo)


def test_the_package_builds_and_needs_only_the_documented_libraries(crate, lib, quick_cargo):
    use_packaged_derive(crate)
    run("tar", "-xzmf", crate, "--strip-components=1")
    archive = ["cargo", "rustc", "--release", "--crate-type=staticlib"]
    build = attempt(*archive, "--", "--print=native-static-libs", **quick_cargo)
    assert build.returncode == 0, build.stderr

    needed = set(re.search(r"native-static-libs: (.*)", build.stderr)[1].split()) - IMPLICIT
    assert set(pkg_config(lib, "--static", "--libs-only-l")) == needed | {"-lvppart"}
    manual = (ROOT / "docs/install.md").read_text()
    assert set(re.search(r"libvppart\.a ((?:-l\w+ ?)+)", manual)[1].split()) == needed

    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.16)\nproject(user NONE)\nfind_package(vppart REQUIRED)\n"
        "get_target_property(libraries vppart::static INTERFACE_LINK_LIBRARIES)\n"
        'file(WRITE libraries "${libraries}")\n'
    )
    run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={lib.parent}")
    assert {f"-l{name}" for name in Path("libraries").read_text().split(";")} == needed
