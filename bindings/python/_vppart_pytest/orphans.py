"""Past failures whose test was renamed or deleted, so that nothing runs them any more."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import pytest

# A default name opens with the file, and then any classes and the test.
_DEFAULT_NAME = re.compile(r"([^:/]+\.py)::(\w+(?:::\w+)*)")
_OPENING_BYTES = 4096


class Orphans:
    """Finds them only for the files that the session runs, and is silent where in doubt."""

    def __init__(self) -> None:
        self._seen: set[Path] = set()

    def newly_found_in(self, root: Path, session: pytest.Session) -> Iterator[str]:
        if root in self._seen:
            return
        self._seen.add(root)
        modules = {getattr(item, "module", None) for item in session.items}
        by_path = {Path(each.__file__): each for each in modules if each and each.__file__}
        first_files = {file.parent: file for file in sorted(root.glob("*/[!.]*.txt"), reverse=True)}
        for folder, file in sorted(first_files.items()):
            name = _property_of(file)
            if _is_gone(name, by_path, session.config.rootpath):
                yield (
                    f'Nothing runs the past failures in "{folder}", since their test, {name}, was '
                    "renamed or deleted."
                )


def _property_of(file: Path) -> str:
    try:
        with file.open("rb") as opened:
            comment = re.search(rb'(?m)^# (".*")\s*$', opened.read(_OPENING_BYTES))
        return str(json.loads(comment[1])) if comment else ""
    except (OSError, ValueError):
        return ""


def _is_gone(name: str, modules: dict[Path, ModuleType], root: Path) -> bool:
    if not (parts := _DEFAULT_NAME.match(name)):
        return False
    paths = [path for path in modules if path.name == parts[1]]
    if not paths or not all(_lacks(modules[path], path, parts[2].split("::")) for path in paths):
        return False
    # The name has no folder, so it may be that of a namesake which this session does not run.
    namesakes = (Path(folder, parts[1]) for folder, _, files in os.walk(root) if parts[1] in files)
    return all(path in paths for path in namesakes)


def _lacks(module: ModuleType, path: Path, names: list[str]) -> bool:
    owner: object = module
    for name in names:
        if not isinstance(owner, (ModuleType, type)):
            break
        if not hasattr(owner, name):
            # It may be defined only on another platform.
            definition = rb"\b(def|class)\s+%s\b|\b%s\s*=" % (name.encode(), name.encode())
            return path.is_file() and not re.search(definition, path.read_bytes())
        owner = getattr(owner, name)
    return False
