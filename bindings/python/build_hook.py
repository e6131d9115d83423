"""Adds to the wheel the shared library, cffi's reading of its header, and the accelerator."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


# The number of its type parameters differs between releases of hatchling.
class NativeParts(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        library = build(root, "vppart-c")
        built = {f"_library{library.suffix}": library}
        if os.name == "posix":
            built["_accelerator.abi3.so"] = build(root, "vppart-accelerator")
        self.scratch = tempfile.TemporaryDirectory()
        editable = version == "editable"
        folder = root / "bindings/python/vppart" if editable else Path(self.scratch.name)

        for name, file in built.items():
            # Writing over a library in place would crash the programs that have it loaded.
            (folder / name).unlink(missing_ok=True)
            shutil.copy(file, folder / name)
        write_declarations(root / "include/vppart.h", folder / "_declarations.py")
        if not editable:
            names = [*built, "_declarations.py"]
            build_data["force_include"] |= {str(folder / name): f"vppart/{name}" for name in names}

        # The accelerator is optional and uses only the stable ABI, so one wheel serves any Python.
        build_data["tag"] = "py3-none-" + platform_tag(built.values())
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def build(root: Path, package: str) -> Path:
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building vppart needs cargo on the PATH; install Rust, or use a wheel")
    command = [cargo, "build", "--release", "--locked", "--package", package]
    command += ["--message-format", "json-render-diagnostics"]
    lines = subprocess.check_output(command, cwd=root).splitlines()
    return next(
        Path(file)
        for message in map(json.loads, lines)
        if "cdylib" in message.get("target", {}).get("kind", ())
        for file in message.get("filenames", ())
        if file.endswith((".so", ".dylib", ".dll"))
    )


def platform_tag(libraries: Iterable[Path]) -> str:
    """PyPI takes a Linux wheel only if its tag names the oldest glibc that it runs on."""
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    needed = [
        int(minor)
        for file in libraries
        for minor in re.findall(rb"\0GLIBC_2\.(\d+)", file.read_bytes())
    ]
    if tag.startswith("linux_") and needed:
        return f"manylinux_2_{max(17, *needed)}_{tag.removeprefix('linux_')}"
    return tag


def write_declarations(header: Path, module: Path) -> None:
    # Of the preprocessor's lines, cffi reads only those that define a number.
    text = re.sub(r"(?ms)^#ifdef __cplusplus.*?^#endif.*?$", "", header.read_text("utf-8"))
    text = re.sub(r"(?m)^#(?!define \w+ \d+$).*", "", text.replace("\\\n", ""))
    ffi = cffi.FFI()
    ffi.cdef(text)
    ffi.set_source("vppart._declarations", None)
    ffi.emit_python_code(str(module))
