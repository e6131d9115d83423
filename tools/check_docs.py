"""Runs the code in Markdown pages, and follows their links.

A block of C, C++, Rust or Python must be a whole program that exits with 0. Any block may instead
be an excerpt of a file that is tested elsewhere: put `<!-- from: path -->` on the line before it.

A program may be followed by `<!-- prints -->` and a `text` block, which must then be its standard
output. If that is a report, the program runs with the report's seed.

Usage: check_docs.py LIBRARY_FOLDER PAGE...
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(
    r"^(?:<!-- from: (?P<origin>\S+) -->\n)?```(?P<language>\w*)\n(?P<code>.*?)^```$"
    r"(?:\n+<!-- prints -->\n```text\n(?P<output>.*?)^```$)?",
    re.MULTILINE | re.DOTALL,
)
# Inline, as the definition of a reference, or in HTML.
LINK = re.compile(r"""(?:\]\(|^\[[^]\n]+\]: +|\b(?:href|src)=")([^\s)"]+)""", re.MULTILINE)
SUFFIXES = {"c": ".c", "cpp": ".cpp", "rust": ".rs", "python": ".py"}


@dataclass(frozen=True)
class Block:
    place: str
    language: str
    code: str
    origin: str | None
    output: str | None


def blocks_of(page: Path) -> Iterator[Block]:
    text = page.read_text()
    for match in BLOCK.finditer(text):
        if match["origin"] or match["language"] in SUFFIXES:
            line = text.count("\n", 0, match.start()) + 1
            yield Block(f"{page}:{line}", **match.groupdict())


def commands_for(block: Block, source: str, library: Path) -> list[list[str]]:
    if block.language == "python":
        runner = ["-m", "pytest", "--quiet"] if "def test_" in block.code else []
        return [[sys.executable, *runner, source]]
    if block.language == "rust":
        crates = [f"--extern=vppart={library}/libvppart.rlib", f"-Ldependency={library}/deps"]
        build = ["rustc", "--edition=2024", "-Dwarnings", source, *crates]
    else:
        compiler, standard = ("CC", "c99") if block.language == "c" else ("CXX", "c++17")
        build = [*os.environ[compiler].split(), f"-std={standard}", "-Wall", "-Wextra", "-Werror"]
        build += [f"-I{ROOT}/include", source, f"{library}/libvppart.a"]
        build += ["-lpthread", "-ldl", "-lm"]
    return [[*build, "-o", "example"], ["./example"]]


def unindented(code: str) -> str:
    return "\n" + "".join(line.strip() + "\n" for line in code.splitlines())


def environment_for(block: Block) -> dict[str, str]:
    variables = {name: text for name, text in os.environ.items() if not name.startswith("VPPART_")}
    if seed := re.search(r"\bseed (\d+)", block.output or ""):
        variables["VPPART_SEED"] = seed[1]
    return variables


def fault_in(block: Block, library: Path) -> str | None:
    if block.origin:
        quoted = unindented(block.code) in unindented((ROOT / block.origin).read_text())
        return None if quoted else f"{block.place}: this is not in {block.origin}"
    environment = environment_for(block)
    with tempfile.TemporaryDirectory() as folder:
        source = "example" + SUFFIXES[block.language]
        Path(folder, source).write_text(block.code)
        for command in commands_for(block, source, library):
            done = subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600
            )
            if done.returncode != 0:
                return f"{block.place}: {command[0]} failed\n{done.stdout}{done.stderr}"
    if block.output not in (None, done.stdout):
        return f"{block.place}: it now prints\n{done.stdout}"
    return None


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(link: str, page: Path) -> bool:
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return (target.is_file() and anchor in anchors_of(target)) if anchor else target.exists()


def broken_links(page: Path) -> Iterator[str]:
    prose = re.sub("`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for link in LINK.findall(prose):
        if not re.match(r"\w+:", link) and not leads_somewhere(link, page):
            yield f"{page}: there is no {link}"


def broken_mentions() -> Iterator[str]:
    """Comments and build files name pages too. Outside a clone, none is checked."""
    search = ["git", "grep", "-IEo", r"docs/[a-z-]+\.md(#[a-z0-9-]+)?", "--", ":!*.md"]
    found = subprocess.run(search, cwd=ROOT, capture_output=True, text=True)
    for line in found.stdout.splitlines():
        file, link = line.split(":")
        if not leads_somewhere(link, ROOT / "README.md"):
            yield f"{file}: there is no {link}"


def main() -> int:
    library, pages = Path(sys.argv[1]).resolve(), [Path(page) for page in sys.argv[2:]]
    blocks = [block for page in pages for block in blocks_of(page)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = [fault for fault in pool.map(fault_in, blocks, [library] * len(blocks)) if fault]
    faults += [fault for page in pages for fault in broken_links(page)]
    faults += broken_mentions()
    print(*faults, f"{len(blocks)} blocks in {len(pages)} pages, {len(faults)} faults", sep="\n")
    return 1 if faults or not blocks else 0


if __name__ == "__main__":
    sys.exit(main())
