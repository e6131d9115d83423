"""vppart and Hypothesis behind one interface, so that a problem is written once."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import hypothesis
from hypothesis import strategies

import vppart

MAX_TESTS = 100_000


class Parameters(tuple[Any, ...]):
    """Inputs that are each a parameter of the property. A number among them is an axis."""


class Vppart:
    name = "vppart"
    assume = staticmethod(vppart.assume)

    def integers(self, lo: int = -(2**63), hi: int = 2**63 - 1) -> Any:
        return vppart.integer("n", lo, hi)

    def reals(self, lo: float, hi: float) -> Any:
        return vppart.real("x", lo, hi, closed=True)

    def booleans(self) -> Any:
        return vppart.boolean("b")

    def choices(self, values: Sequence[object]) -> Any:
        return vppart.choice("choice", values)

    def just(self, value: object) -> Any:
        return vppart.choice("just", [value])

    def text(
        self, alphabet: str | None = None, min_size: int = 0, max_size: int | None = None
    ) -> Any:
        return vppart.text("text", alphabet=alphabet, min_size=min_size, max_size=max_size)

    def binary(self, min_size: int = 0, max_size: int | None = None) -> Any:
        return vppart.binary("bytes", min_size, max_size)

    def lists(self, element: Any, min_size: int = 0, max_size: int | None = None) -> Any:
        return vppart.list_of("list", element, min_size, max_size)

    def dicts(self, key: Any, value: Any) -> Any:
        return vppart.dict_of("dict", key, value)

    def tuples(self, *parts: Any) -> Any:
        return vppart.tuple_of("tuple", *parts)

    def optional(self, element: Any) -> Any:
        return vppart.optional("optional", element)

    def one_of(self, *alternatives: Any) -> Any:
        return vppart.one_of("one of", *alternatives)

    def recursive(self, leaf: Any, *branches: Callable[[Any], Any]) -> Any:
        return vppart.recursive(
            "tree", leaf, lambda inner: self.one_of(*(branch(inner) for branch in branches))
        )

    def composite(self, build: Callable[..., Any]) -> Any:
        return vppart.composite("composite", build)

    def check(self, input: Any, test: Callable[[Any], None], seed: int) -> Any:
        options: Any = {"seed": seed, "strategy": "auto", "max_tests": MAX_TESTS}
        if isinstance(input, Parameters):
            return vppart.check(lambda *values: test(values), *input, **options).input
        return (vppart.check(test, input, **options).input or [None])[0]


class VppartMapped(Vppart):
    """Its parameters are mapped, and so drawn: none is an axis."""

    name = "vppart, mapped"

    def check(self, input: Any, test: Callable[[Any], None], seed: int) -> Any:
        if isinstance(input, Parameters):
            input = Parameters(part.map(lambda value: value) for part in input)
        return super().check(input, test, seed)


class Hypothesis:
    name = "Hypothesis"

    def assume(self, condition: object) -> None:
        hypothesis.assume(condition)

    def integers(self, lo: int | None = None, hi: int | None = None) -> Any:
        return strategies.integers(lo, hi)

    def reals(self, lo: float, hi: float) -> Any:
        return strategies.floats(lo, hi)

    def booleans(self) -> Any:
        return strategies.booleans()

    def choices(self, values: Sequence[object]) -> Any:
        return strategies.sampled_from(values)

    def just(self, value: object) -> Any:
        return strategies.just(value)

    def text(
        self, alphabet: str | None = None, min_size: int = 0, max_size: int | None = None
    ) -> Any:
        characters: Any = alphabet or strategies.characters(codec="utf-8")
        return strategies.text(characters, min_size=min_size, max_size=max_size)

    def binary(self, min_size: int = 0, max_size: int | None = None) -> Any:
        return strategies.binary(min_size=min_size, max_size=max_size)

    def lists(self, element: Any, min_size: int = 0, max_size: int | None = None) -> Any:
        return strategies.lists(element, min_size=min_size, max_size=max_size)

    def dicts(self, key: Any, value: Any) -> Any:
        return strategies.dictionaries(key, value)

    def tuples(self, *parts: Any) -> Any:
        return strategies.tuples(*parts)

    def optional(self, element: Any) -> Any:
        return strategies.none() | element

    def one_of(self, *alternatives: Any) -> Any:
        return strategies.one_of(*alternatives)

    def recursive(self, leaf: Any, *branches: Callable[[Any], Any]) -> Any:
        tree: Any = strategies.deferred(
            lambda: strategies.one_of(leaf, *(branch(tree) for branch in branches))
        )
        return tree

    def composite(self, build: Callable[..., Any]) -> Any:
        return strategies.composite(build)()

    def check(self, input: Any, test: Callable[[Any], None], seed: int) -> Any:
        last = None

        @hypothesis.seed(seed)
        @hypothesis.settings(
            max_examples=MAX_TESTS,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(self.tuples(*input) if isinstance(input, Parameters) else input)
        def run(value: Any) -> None:
            nonlocal last
            last = value
            test(value)

        with contextlib.suppress(AssertionError):
            run()
        return last


Tool = Vppart | Hypothesis


@dataclass(frozen=True)
class Problem:
    input: Any
    holds: Callable[[Any], object]
    is_least: Callable[[Any], bool]
    """Where the tools order values differently, it is true of the least in either order."""


def among(*least: object) -> Callable[[Any], bool]:
    """It compares as text, which tells 0 from 0.0 and from False."""
    return lambda value: repr(value) in map(repr, least)
