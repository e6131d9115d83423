"""Loads the faults, with the releases of the packages that have them.

A set of faults is a folder with a file for each, or one file with a table of them. An input is a
kind and its arguments, such as ("int", 0, 9).
"""

import contextlib
import hashlib
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PACKAGES = Path(__file__).resolve().parents[3] / "build/fault-packages"

Input = tuple[Any, ...]


@dataclass(frozen=True)
class Fault:
    name: str
    inputs: list[Input]
    holds: Callable[..., object]
    source: str = ""

    def fails(self, *test: Any) -> bool:
        try:
            # Some packages print as they fail.
            with contextlib.redirect_stdout(None):
                return not self.holds(*test)
        except Exception:
            return True


def files_of(fault_set: Path) -> list[Path]:
    return sorted(fault_set.glob("*.py")) if fault_set.is_dir() else [fault_set]


def install(file: Path) -> Path:
    """The folder with the packages that a fault's file pins."""
    requires = sorted(runpy.run_path(str(file)).get("REQUIRES", ()))
    folder = PACKAGES / hashlib.sha256(" ".join(requires).encode()).hexdigest()[:16]
    if requires and not folder.exists():
        PACKAGES.mkdir(parents=True, exist_ok=True)
        partial = Path(tempfile.mkdtemp(dir=PACKAGES))
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, "--no-warn-conflicts", "--target", partial, *requires], check=True)
        partial.rename(folder)
    return folder


def load(file: Path) -> Iterator[Fault]:
    """It puts the file's packages first on the path, so each file needs a process of its own."""
    folder = install(file)
    sys.path.insert(0, str(folder))
    # Hypothesis has imported other releases of some, and keeps those.
    for name in [name for name in sys.modules if (folder / name.partition(".")[0]).is_dir()]:
        del sys.modules[name]
    names = runpy.run_path(str(file))
    for name, (inputs, fails) in names.get("FAULTS", {}).items():
        yield Fault(name, inputs, _negated(fails))
    if "holds" in names:
        inputs = [named[1:] for named in names["INPUTS"]]
        fault = Fault(file.stem, inputs, names["holds"], names["SOURCE"])
        if not fault.fails(*names["WITNESS"]):
            raise RuntimeError(f"{file}: the input from the report does not fail here")
        yield fault


def _negated(fails: Callable[..., object]) -> Callable[..., bool]:
    return lambda *test: not fails(*test)
