"""Living in someone else's process."""

from pathlib import Path

import pytest

from support import CC, PROGRAMS, RELEASE, ROOT, pkg_config, run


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


def test_installing_keeps_what_catching_a_panic_needs(tmp_path):
    """No call makes vppart panic, so a stand-in that does takes its place."""
    source = (PROGRAMS / "neighbour.rs").read_text()
    Path("stand_in.rs").write_text(source.replace("neighbour_survives_a_panic", "vppart_version"))
    Path("main.c").write_text(
        "_Bool vppart_version(void);\nint main(void) { return !vppart_version(); }\n"
    )
    run("rustc", "--edition=2024", "--crate-type=staticlib", "stand_in.rs")
    run(ROOT / "tools/install.sh", "libstand_in.a", PREFIX=tmp_path)
    for link in ([], ["-static"]):
        run(*CC, *link, "main.c", *pkg_config(tmp_path / "lib", "--static", "--libs"))
        run("./a.out", LD_LIBRARY_PATH=tmp_path / "lib")


@pytest.mark.parametrize("origin", ["installed", "cargo"])
def test_a_thread_outlives_dlclose(lib, origin):
    run(*CC, PROGRAMS / "unload.c", *pkg_config(lib, "--cflags"), "-pthread", "-ldl")
    run("./a.out", (lib if origin == "installed" else RELEASE) / "libvppart.so")
