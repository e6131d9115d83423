import os
import re
import shlex
import shutil
import subprocess
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "tests/install/programs"
RELEASE = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
MANIFEST = tomllib.loads((ROOT / "Cargo.toml").read_text())
VERSION = MANIFEST["package"]["version"]
SONAME = f"libvppart.so.{VERSION.partition('.')[0]}"

WARNINGS = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c99", *WARNINGS]
CXX = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++17", *WARNINGS]

# Nothing may lead a program back to the checkout, or change what it does.
_INHERITED = ("MAKE", "MFLAGS", "VPPART_", "LD_LIBRARY_PATH", "PYTHONPATH", "PYTEST_", "GIT_")
_INSTALL_SETTINGS = ("PREFIX", "LIBDIR", "DESTDIR")
_ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(_INHERITED) and name not in _INSTALL_SETTINGS
}


def attempt(*command, cwd=None, **environment):
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=_ENVIRONMENT | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        timeout=1800,
        check=False,
    )


def run(*command, **settings):
    """The output of a command that must succeed."""
    finished = attempt(*command, **settings)
    assert finished.returncode == 0, f"{finished.args}\n{finished.stdout}\n{finished.stderr}"
    return finished.stdout


def make(*arguments):
    return run("make", "-C", ROOT, *arguments)


def pkg_config(lib, *options):
    return shlex.split(run("pkg-config", *options, "vppart", PKG_CONFIG_LIBDIR=lib / "pkgconfig"))


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def assert_finds_the_fault(*command, **settings):
    """Each of the programs that look for a fault has one from 4242 on."""
    finished = attempt(*command, **settings)
    assert finished.returncode == 1, finished.stdout + finished.stderr
    assert "n = 4242 " in finished.stdout
    assert "VPPART_REPLAY=" in finished.stdout
    return finished.stdout


def assert_shrinks_a_list(*command, **settings):
    """In every language but C, that fault also needs a list of two digits."""
    report = assert_finds_the_fault(*command, **settings)
    assert re.search(r"digits = [\[{]0, 0[\]}]", report), report


def assert_shrinks_a_program(*command, **settings):
    """The stack of the stateful programs cuts a value down to 6 when it grows past one."""
    finished = attempt(*command, **settings)
    assert finished.returncode == 1, finished.stdout + finished.stderr
    calls = re.findall(r"^ +(push|pop)\((?:\w+ ?= ?)?(\d*)\)", finished.stdout, re.MULTILINE)
    assert calls == [("push", "7"), ("push", "0"), ("pop", ""), ("pop", "")], finished.stdout
    assert "VPPART_REPLAY=" in finished.stdout


def new_crate(program, dependency):
    """Makes the current folder a crate with one of the programs, and vppart from that source."""
    Path("Cargo.toml").write_text(
        f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\nvppart = {{ {dependency} }}\n'
    )
    Path("src").mkdir()
    shutil.copy(PROGRAMS / program, "src/main.rs")
    shutil.copy(ROOT / "Cargo.lock", ".")  # For the versions that are built already.
