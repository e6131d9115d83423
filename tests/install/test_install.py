"""`make install`, `make uninstall` and `make dist`."""

import re

import pytest

from support import (
    CC,
    PROGRAMS,
    ROOT,
    SONAME,
    VERSION,
    assert_finds_the_fault,
    attempt,
    files_in,
    make,
    pkg_config,
    run,
)

LIBRARY_FILES = [
    "libvppart.a",
    "libvppart.so",
    SONAME,
    f"libvppart.so.{VERSION}",
    "libvppart-coverage.a",
    "pkgconfig/vppart-coverage.pc",
    "pkgconfig/vppart.pc",
    "cmake/vppart/vppart-config.cmake",
    "cmake/vppart/vppart-config-version.cmake",
    "cmake/vppart/vppart-targets.cmake",
]


def test_a_staged_installation_and_its_removal(tmp_path):
    stage = tmp_path / "a & b's"
    lib = stage / "opt/x/lib/arch"
    lib.mkdir(parents=True)
    (lib / "libvppart.so.0").touch()
    place = f"DESTDIR={stage}", "PREFIX=/opt/x/", "LIBDIR=/opt/x/lib/arch"

    # As under sudo, where there is no cargo.
    make("install", *place, "CARGO=absent")
    make("install", *place, "CARGO=absent")
    headers = {f"opt/x/include/{name}" for name in files_in(ROOT / "include")}
    libraries = {f"opt/x/lib/arch/{name}" for name in [*LIBRARY_FILES, "libvppart.so.0"]}
    assert files_in(stage) == headers | libraries
    assert pkg_config(lib, "--cflags", "--libs") == [
        "-I/opt/x/include",
        "-L/opt/x/lib/arch",
        "-lvppart",
    ]
    assert pkg_config(lib, "--modversion") == [VERSION]

    make("uninstall", *place)
    assert files_in(stage) == {"opt/x/lib/arch/libvppart.so.0"}


@pytest.mark.parametrize("setting", ["PREFIX=relative", "LIBDIR=/elsewhere", "LIBDIR=../lib"])
def test_a_place_that_cannot_work_is_refused(tmp_path, setting):
    finished = attempt("make", "-C", ROOT, "install", f"DESTDIR={tmp_path}/stage/", setting)
    assert finished.returncode != 0
    assert setting.replace("=", " is ") in finished.stderr
    assert not files_in(tmp_path)


@pytest.mark.parametrize(("name", "table"), [("libvppart.so", "-D"), ("libvppart.a", "-g")])
def test_the_header_is_all_that_is_exported(lib, name, table):
    header = (lib.parent / "include/vppart.h").read_text()
    symbols = run("nm", table, "--defined-only", "--format=just-symbols", lib / name)
    assert set(symbols.split()) == set(re.findall(r"\b(vppart_\w+)\(", header))


def test_c_finds_a_fault_through_the_shared_library(lib):
    run(*CC, PROGRAMS / "find_fault.c", *pkg_config(lib, "--cflags", "--libs"))
    assert f"[{SONAME}]" in run("readelf", "--dynamic", "a.out")
    assert_finds_the_fault("./a.out", LD_LIBRARY_PATH=lib)


def test_c_finds_a_fault_with_only_the_static_flags(lib):
    flags = pkg_config(lib, "--static", "--cflags", "--libs")
    run(*CC, "-static", "-Wl,--fatal-warnings", PROGRAMS / "find_fault.c", *flags)
    assert_finds_the_fault("./a.out")


def test_the_archive_works_wherever_it_is_unpacked(unpacked):
    assert {"LICENSE-MIT", "LICENSE-APACHE", "LICENSE-JOE-KUO"} < files_in(unpacked)
    run(*CC, PROGRAMS / "find_fault.c", *pkg_config(unpacked / "lib", "--cflags", "--libs"))
    assert_finds_the_fault("./a.out", LD_LIBRARY_PATH=unpacked / "lib")
