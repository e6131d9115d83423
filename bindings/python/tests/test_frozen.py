"""Golden drawn inputs. If one fails, the code is wrong: never edit a line of the sample."""

import enum
import hashlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Literal

import pytest

import vppart as v

SAMPLE = Path(__file__).parents[3] / "tests" / "samples" / "draws-python.txt"
DIGIT = v.integer("digit", 0, 9)
Mode = enum.Flag("Mode", "READ WRITE")


@dataclass
class Folder:
    size: int | None
    kind: Literal["a", "b"]
    children: dict[str, "Folder"]


def log_of(calls):
    log = []
    calls.run(log)
    return log


INPUTS = {
    "numbers": v.list_of("xs", v.tuple_of("t", v.integer("n"), v.real("x"), v.real("y", 0, 1))),
    "options": v.list_of(
        "xs",
        v.tuple_of(
            "t", v.boolean("b"), v.flags("m", Mode).map(lambda m: m.value), v.choice("c", "abc")
        ),
    ),
    "strings": v.tuple_of("t", v.text("s"), v.text("word", "ab€", 1, 9), v.binary("b")),
    "unique": v.list_of("xs", DIGIT, min_size=2, unique=True),
    "dict": v.dict_of("d", DIGIT, v.optional("o", DIGIT.filter(lambda n: n % 2))),
    "tree": v.recursive("t", v.one_of("leaf", DIGIT, v.text("s")), lambda t: v.list_of("node", t)),
    "dependent": v.composite("c", lambda draw: draw(v.integer("n", draw(DIGIT), 10**6))),
    "program": v.program("p", v.command(list.append, DIGIT), v.command(list.reverse)).map(log_of),
    "hints": v.from_type("h", tuple[list[float], bytes, bool, Folder]),
    "set-hint": v.from_type("h", frozenset[int]).map(sorted),
}


@pytest.mark.parametrize("name", INPUTS)
def test_a_seed_gives_its_golden_drawn_inputs(name):
    tests = list(islice(v.Generator(INPUTS[name], seed=42), 300))
    # Unlike repr, ascii does not depend on the version of Unicode.
    digest = hashlib.sha256(ascii(tests).encode()).hexdigest()[:16]
    assert f"{name} {len(tests)} {digest}" in SAMPLE.read_text().splitlines()
