"""Generics, qualifiers, aliases and lazy annotations. Newer syntax is in strings."""

import sys
import types
from dataclasses import dataclass
from itertools import islice
from typing import Annotated, ClassVar, Generic, NamedTuple, NotRequired, TypeVar

import pytest
from typing_extensions import ReadOnly, TypeAliasType, TypedDict

from vppart import Generator, check, choice, forall, from_type

T = TypeVar("T")
U = TypeVar("U")
Text = TypeVar("Text", str, bytes)


@dataclass
class Box(Generic[T]):
    content: T


@dataclass
class Tagged(Box[int], Generic[T]):
    tag: T


@dataclass
class Chain(Generic[T]):
    head: T
    tail: "Chain[T] | None"


class Pair(NamedTuple, Generic[T, U]):
    left: T
    right: list[U]


class Ticket(TypedDict, Generic[T]):
    number: ReadOnly[T]
    note: "ReadOnly[Annotated[NotRequired[str], 'free text']]"


@dataclass
class Job:
    pool: "ClassVar[Missing]"  # noqa: F821
    size: int
    log: "Missing | None" = None  # noqa: F821


@dataclass
class Growing(Generic[T]):
    next: "Growing[list[T]] | None"


def simplest(hint):
    return check(lambda _: False, from_type("x", hint), seed=1).input[0]


def run(source, monkeypatch):
    module = types.ModuleType("subject")
    monkeypatch.setitem(sys.modules, "subject", module)
    exec("from dataclasses import *\nfrom typing import *\nfrom vppart import *", vars(module))
    exec(source, vars(module))
    return module


@pytest.mark.parametrize(
    ("hint", "value"),
    [
        (Box[str], Box("")), (Box[Box[bytes]], Box(Box(b""))), (Tagged[str], Tagged(0, "")),
        (Chain[int], Chain(0, None)), (Pair[str, int], Pair("", [])), (Box[Text], Box("")),
        (Ticket[int], {"number": 0}), (Job, Job(0)),
        (Box[Annotated[list, choice("list", [[7]])]], Box([7])),
        (TypeAliasType("Two", tuple[T, T], type_params=(T,))[str], ("", "")),
    ],
)  # fmt: skip
def test_the_simplest_value_of_a_hint(hint, value):
    assert simplest(hint) == value


@pytest.mark.parametrize("hint", [Box, Growing[int], tuple[int, *tuple[str, ...]]])
def test_what_cannot_be_inferred_is_refused(hint):
    with pytest.raises(TypeError, match=r"\bx\b"):
        from_type("x", hint)


def test_a_generic_class_stays_with_a_fixture_or_a_default():
    @dataclass
    class Crate:
        count: int
        box: Box[int] | str = "default"

    @forall(max_tests=5)
    def beside_an_input(n: int, box: Box[int]):
        assert box == "fixture"

    @forall(max_tests=5)
    def alone(box: Box[int]):
        assert isinstance(box.content, int)

    beside_an_input(box="fixture")
    alone()
    assert {crate.box for (crate,) in islice(Generator(from_type("x", Crate)), 50)} == {"default"}


@pytest.mark.skipif(sys.version_info < (3, 13), reason="needs Python 3.13")
@pytest.mark.parametrize("first_line", ["", "from __future__ import annotations"])
def test_type_statements_and_parameters(first_line, monkeypatch):
    source = """
type Tree[T] = T | tuple[Tree[T], Tree[T]]
type Broken = Missing

@dataclass
class Cell[T = str]:
    value: T

def is_small[N: int](n: N, tree: Tree[bool], cell: Cell):
    return n < 70 or not isinstance(tree, tuple)
"""
    module = run(first_line + source, monkeypatch)
    assert check(module.is_small, seed=1).input == (70, (False, False), module.Cell(""))
    with pytest.raises(TypeError, match=r"cannot be read.*Missing"):
        from_type("x", module.Broken)


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs Python 3.14")
def test_annotations_that_cannot_be_evaluated_stop_nothing_else(monkeypatch):
    source = """
@dataclass
class Job:
    size: int
    next: Job | None
    log: Missing | None = None

class Point(NamedTuple):
    x: int
    log: list[Missing] = None

def push(stack: Missing, n: int) -> Missing:
    stack.append(n)

def below(limit: Missing):
    def holds(n: int, *, log: Missing = None) -> Missing:
        return n < limit
    return holds

@forall(max_tests=5)
def test(n: int, first: Missing, second: int[str], third: str.missing) -> Missing:
    first.append(n)

CALLS = program("calls", command(push, integer("n")))
"""
    module, seen = run(source, monkeypatch), []
    module.test(first=seen, second=None, third=None)
    assert [type(n) for n in seen] == [int] * 5
    assert simplest(module.Job) == module.Job(0, None)
    assert simplest(module.Point) == (0, None)
    assert check(module.below(70), seed=1).input == (70,)
    assert check(lambda calls: calls.run([]), module.CALLS, max_tests=20)


@pytest.mark.skipif(sys.version_info < (3, 15), reason="needs Python 3.15")
def test_a_frozen_dict():
    value = simplest(frozendict[str, int])  # noqa: F821
    assert (type(value).__name__, len(value)) == ("frozendict", 0)
