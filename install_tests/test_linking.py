"""Living in someone else's process."""

from pathlib import Path

import pytest

from support import CC, PROGRAMS, RELEASE, pkg_config, run


@pytest.mark.parametrize("lto", ["off", "fat"])
def test_it_links_beside_another_rust_library(lib, lto):
    run(
        "rustc",
        "--edition=2024",
        "--crate-type=staticlib",
        f"-Clto={lto}",
        PROGRAMS / "neighbour.rs",
    )
    archives = [lib / "libvppart.a", Path("libneighbour.a")]
    system = [flag for flag in pkg_config(lib, "--static", "--libs-only-l") if flag != "-lvppart"]
    for order in (archives, archives[::-1]):
        run(*CC, PROGRAMS / "neighbour.c", *pkg_config(lib, "--cflags"), *order, *system)
        run("./a.out")


@pytest.mark.parametrize("origin", ["installed", "cargo"])
def test_a_thread_outlives_dlclose(lib, origin):
    run(*CC, PROGRAMS / "unload.c", *pkg_config(lib, "--cflags"), "-pthread", "-ldl")
    run("./a.out", (lib if origin == "installed" else RELEASE) / "libvppart.so")
