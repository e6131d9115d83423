"""Runs one tool on one fault.

Text, bytes and lists may end with a least and a greatest size: ("list", ("bool",), 1, 500).
"""

import contextlib
import os
from collections.abc import Callable, Sequence
from typing import Any

import hypothesis
from catalogue import Fault, Input
from hypothesis import strategies

import vppart

INT64 = ("int", -(2**63), 2**63 - 1)
JSON_LEAF = ("one_of", ("choice", [None]), ("bool",), INT64, ("any_real",), ("text",))
# An ablation is without guidance, which could stand in for the part that is left out.
CONSTANTS: list[str] | None = [] if "VPPART_WITHOUT" in os.environ else None


class Over(BaseException):
    """Leaves a tool at its first failure, or at the end of the budget."""


def first_failure(contender: str, fault: Fault, seed: int, budget: int) -> int | None:
    """The calls up to the first that fails, or None if none within the budget does."""
    calls, found = 0, None

    def call(*test: Any) -> None:
        nonlocal calls, found
        calls += 1
        if fault.fails(*test):
            found = calls
        if found or calls == budget:
            raise Over

    with contextlib.suppress(Over):
        if contender == "hypothesis":
            run_hypothesis(call, fault.inputs, seed, budget)
        else:
            inputs = [_input(f"x{place}", *kind) for place, kind in enumerate(fault.inputs)]
            vppart.check(
                call, *inputs, strategy=contender, seed=seed, max_tests=budget, constants=CONSTANTS
            )
    return found


def _sizes(least: int = 0, greatest: int | None = None) -> dict[str, Any]:
    return {"min_size": least, "max_size": greatest}


def _input(name: str, kind: str, *arguments: Any) -> Any:
    def of_parts(make: Callable[..., Any]) -> Callable[..., Any]:
        return lambda name, *parts: make(name, *(_input(part[0], *part) for part in parts))

    makers: dict[str, Callable[..., Any]] = {
        "int": vppart.integer,
        "real": lambda name, lo, hi: vppart.real(name, lo, hi, closed=True),
        "any_real": vppart.real,
        "bool": vppart.boolean,
        "choice": vppart.choice,
        "text": lambda name, *sizes: vppart.text(name, **_sizes(*sizes)),
        "bytes": lambda name, *sizes: vppart.binary(name, **_sizes(*sizes)),
        "list": lambda name, part, *sizes: vppart.list_of(
            name, _input(part[0], *part), **_sizes(*sizes)
        ),
        "tuple": of_parts(vppart.tuple_of),
        "dict": of_parts(vppart.dict_of),
        "optional": of_parts(vppart.optional),
        "one_of": of_parts(vppart.one_of),
        "json": lambda name: vppart.recursive(name, _input("leaf", *JSON_LEAF), _json_branch),
    }
    return makers[kind](name, *arguments)


def _json_branch(inner: Any) -> Any:
    branches = vppart.list_of("list", inner), vppart.dict_of("dict", vppart.text("key"), inner)
    return vppart.one_of("branch", *branches)


def _strategy(kind: str, *arguments: Any) -> Any:
    def of_parts(make: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *parts: make(*(_strategy(*part) for part in parts))

    def json_branch(inner: Any) -> Any:
        return strategies.lists(inner) | strategies.dictionaries(strategies.text(), inner)

    makers: dict[str, Callable[..., Any]] = {
        "int": strategies.integers,
        "real": strategies.floats,
        "any_real": lambda: strategies.floats(allow_nan=False, allow_infinity=False),
        "bool": strategies.booleans,
        "choice": strategies.sampled_from,
        "text": lambda *sizes: strategies.text(**_sizes(*sizes)),
        "bytes": lambda *sizes: strategies.binary(**_sizes(*sizes)),
        "list": lambda part, *sizes: strategies.lists(_strategy(*part), **_sizes(*sizes)),
        "tuple": of_parts(strategies.tuples),
        "dict": of_parts(strategies.dictionaries),
        "optional": of_parts(lambda part: strategies.none() | part),
        "one_of": of_parts(strategies.one_of),
        "json": lambda: strategies.recursive(_strategy(*JSON_LEAF), json_branch),
    }
    return makers[kind](*arguments)


def run_hypothesis(
    call: Callable[..., object], inputs: Sequence[Input], seed: int, budget: int
) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=budget,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategies.tuples(*(_strategy(*kind) for kind in inputs)))
    def run(test: tuple[Any, ...]) -> None:
        call(*test)

    run()
