"""Checks that imports point one way: down the library's layers, and never round in a circle.

An import counts against the module that defines the item, whichever module passes it on. A module
and its own children may use one another, and unit tests, in a module or a file named
`*tests.rs`, may use anything.

Usage: check_layers.py LIBRARY_SOURCES [OTHER_CRATES_SOURCES...]
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

# From the top down. A module may use only those on later lines.
LAYERS = [
    ["ffi", "property"],
    ["input"],
    ["execute"],
    ["runner"],
    ["report"],
    ["search", "diagnosis", "formats"],
    ["shrink", "explain"],
    ["case"],
    ["coverage", "draws", "generator", "picker"],
    ["config"],
    ["strategy"],
    ["index"],
    ["metric"],
    ["domain"],
    ["random", "sort", "weak", "wire"],
    ["memory"],
    ["error"],
]

Name = tuple[str, ...]
# For each pair of modules, a file in which the first uses the second.
Imports = dict[tuple[Name, Name], Path]

NOT_CODE = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\br(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL
)
UNIT_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"\buse ([^;]+);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def leaves(tree: str) -> Iterator[tuple[str, Name]]:
    """The names that a `use` brings in, each with its path."""
    prefixes: list[Name] = [()]
    for path, alias, mark in re.findall(r"([\w:*]*)(?: as (\w+))?\s*([{},]|$)", tree):
        name = prefixes[-1] + tuple(part for part in path.split("::") if part not in ("", "self"))
        if mark == "{":
            prefixes.append(name)
        elif path:
            yield alias or name[-1], name
        if mark == "}":
            prefixes.pop()


class Crate:
    def __init__(self, root: Path) -> None:
        self.files: dict[Name, Path] = {}
        self.names: dict[Name, dict[str, Name]] = {}
        self.paths: dict[Name, list[Name]] = {}
        for file in sorted(root.rglob("*.rs")):
            if file.stem.endswith("tests"):
                continue
            parts = file.relative_to(root).with_suffix("").parts
            module = parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts
            code = NOT_CODE.sub("", UNIT_TESTS.sub("", file.read_text()))
            used = [leaf for tree in USE.findall(code) for leaf in leaves(tree)]
            inline = [tuple(path.split("::")) for path in PATH.findall(USE.sub("", code))]
            self.files[module], self.names[module] = file, dict(used)
            self.paths[module] = [path for _, path in used] + inline

    def home_of(self, path: Name, module: Name) -> Name:
        """The module that defines what `path` means within `module`, as far as it can be traced."""
        for part in path:
            imported = self.names[module].get(part, (part,))
            if part == "crate":
                module = ()
            elif part == "super":
                module = module[:-1]
            elif (*module, part) in self.files:
                module = (*module, part)
            elif imported[0] in ("crate", "super") or (*module, imported[0]) in self.files:
                module = self.home_of(imported, module)
                if module[-1:] != imported[-1:]:
                    break
            else:
                break
        return module

    def imports(self) -> Imports:
        """Those between siblings, which answer for all that is within them."""
        found: Imports = {}
        for module, paths in self.paths.items():
            for home in (self.home_of(path, module) for path in paths):
                pairs = enumerate(zip(module, home, strict=False), start=1)
                if depth := next((depth for depth, (a, b) in pairs if a != b), 0):
                    found.setdefault((module[:depth], home[:depth]), self.files[module])
        return found


def against_the_layers(crate: Crate, layers: Sequence[Sequence[str]]) -> Iterator[str]:
    depths = {(name,): depth for depth, layer in enumerate(layers) for name in layer}
    for module, file in crate.files.items():
        if len(module) == 1 and module not in depths:
            yield f"{file}: {module[0]} is in no layer; add it to LAYERS in {Path(__file__).name}"
    for (user, used), file in crate.imports().items():
        if user in depths and used in depths and depths[used] <= depths[user]:
            yield f"{file}: {user[0]} uses {used[0]}, which is not below it"


def circles(crate: Crate) -> Iterator[str]:
    imports = crate.imports()
    users: dict[Name, list[Name]] = defaultdict(list)
    for user, used in imports:
        users[used].append(user)
    while True:
        try:
            graphlib.TopologicalSorter(users).prepare()
            return
        except graphlib.CycleError as error:
            steps = list(pairwise(error.args[1]))
        yield "a circle: " + ", ".join(f"{imports[step]} uses {step[1][-1]}" for step in steps)
        user, used = steps[0]
        users[used].remove(user)


def main(library: str, *others: str) -> int:
    crates = [Crate(Path(root)) for root in (library, *others)]
    faults = [*against_the_layers(crates[0], LAYERS)]
    faults += [fault for crate in crates for fault in circles(crate)]
    modules = [len(crate.files) for crate in crates]
    print(*faults, f"{sum(modules)} modules, {len(faults)} faults", sep="\n")
    return 1 if faults or not all(modules) else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
