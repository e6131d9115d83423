"""The module vppart-coverage, through pkg-config, CMake and cargo."""

import shlex
from pathlib import Path

from support import CC, PROGRAMS, ROOT, attempt, new_crate, run

PACKET = ROOT / "c_examples/guided/packet.c"
FOUND = r'packet = b"PKT1z1\x00\x10"'


def of_module(lib, *options):
    return run("pkg-config", *options, "vppart-coverage", PKG_CONFIG_LIBDIR=lib / "pkgconfig")


def test_through_pkg_config(lib):
    run(*CC, PACKET, *shlex.split(of_module(lib, "--cflags", "--libs")))
    assert FOUND in run("./a.out", LD_LIBRARY_PATH=lib)


def test_a_program_that_is_not_instrumented_says_so(lib):
    run(*CC, PACKET, *shlex.split(of_module(lib, "--cflags-only-I", "--libs")))
    finished = attempt("./a.out", LD_LIBRARY_PATH=lib, VPPART_TESTS=10)
    assert "vppart-coverage is linked, but saw no branch" in finished.stderr


def test_through_cmake_with_the_code_in_a_shared_library(unpacked):
    Path("main.c").write_text("int check(void);\nint main(void) { return check(); }\n")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.16)\nproject(user C)\nfind_package(vppart REQUIRED)\n"
        f'add_library(packet SHARED "{PACKET}")\n'
        "target_compile_definitions(packet PRIVATE main=check)\n"
        "target_link_libraries(packet PUBLIC vppart::coverage)\n"
        "add_executable(user main.c)\ntarget_link_libraries(user packet)\n"
    )
    run("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={unpacked}")
    run("cmake", "--build", "out")
    assert FOUND in run("out/user")


def test_through_cargo(unpacked, quick_cargo):
    # Other flags would rebuild all in the shared folder, and so would another path to the archive.
    kept = quick_cargo["CARGO_TARGET_DIR"].with_name("guided")
    kept.mkdir(parents=True, exist_ok=True)
    (kept / "lib").unlink(missing_ok=True)
    (kept / "lib").symlink_to(unpacked / "lib")
    flags = of_module(kept / "lib", f"--define-variable=libdir={kept}/lib", "--variable=rustflags")
    new_crate(PROGRAMS / "guided.rs", f'path = "{ROOT}"')
    settings = quick_cargo | {"CARGO_TARGET_DIR": kept / "target", "RUSTFLAGS": flags.strip()}
    report = run("cargo", "run", "--release", **settings)
    assert 'verb = "PROPFIND"' in report
    assert "port = 8443" in report
