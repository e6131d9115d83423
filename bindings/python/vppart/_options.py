"""The keyword arguments. Most stand for the `vppart_config_set_*` of that name."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, Literal, TypedDict

from ._constants import encoded
from ._errors import InvalidArgumentError
from ._native import blaming, ffi, lib, require, to_bytes


class Options(TypedDict, total=False):
    """How tests are chosen. None means the default."""

    seed: int | None
    strategy: str | None
    probes: bool | None
    filter: Callable[..., object] | None
    max_attempts: int | None
    shard: tuple[int, int] | None
    capacity: int | None
    fixed_capacity: bool | None
    raw_distance: bool | None
    wrap_around: bool | None
    candidates: int | None
    fanout: int | None
    leaf_capacity: int | None
    forgetting: tuple[int, Literal["oldest", "random"]] | None


class CheckOptions(Options, total=False):
    """How a property is run, too."""

    max_tests: int | None
    max_seconds: float | None
    max_discard_ratio: int | None
    max_shrink_calls: int | None
    max_shrink_seconds: float | None
    announce: bool | None
    repeatable: bool | None
    failure_folder: str | os.PathLike[str] | None
    corpus: str | os.PathLike[str] | None
    constants: Sequence[str | bytes | float] | None
    examples: Sequence[tuple[Any, ...]] | None
    workers: int | None
    max_failures: int | None
    journal: str | os.PathLike[str] | None
    html: str | os.PathLike[str] | None
    fuzzer_input: str | os.PathLike[str] | None


class RunOptions(CheckOptions, total=False):
    """Where its tests run, too.

    With `isolation` alone, a process serves many tests, and what they start is killed with it. With
    an `executor` too, each test is forked within its task, and what it starts lives on. An
    exception from another process comes back as a copy, or as None if it cannot be pickled.
    """

    executor: Executor | None
    isolation: float | None


def apply(options: Mapping[str, Any], known: frozenset[str], config: Any) -> None:
    """Sets all options but the filter, the examples and the executor."""
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"unknown option {name!r}; the options are {', '.join(sorted(known))}")
        if name == "executor":
            _require_executor(value)
        if value is not None and name not in ("filter", "examples", "executor"):
            with blaming(f"{name}={value!r}"):
                if name == "constants":
                    add_constants(config, value)
                else:
                    setter = getattr(lib, f"vppart_config_set_{name}")
                    require(setter(config, *_arguments(name, value)))


def add_constants(config: Any, constants: Sequence[object]) -> None:
    if isinstance(constants, str | bytes) or not isinstance(constants, Sequence):
        raise TypeError("it must be a list of texts, bytes and numbers")
    for constant in constants:
        if (given := encoded(constant)) is None:
            raise TypeError(f"{constant!r} is not a text, bytes or a number")
        require(lib.vppart_config_add_constant(config, given, len(given)))


def _require_executor(value: object) -> None:
    if not isinstance(value, Executor | None):
        raise TypeError(
            f"executor={value!r} is not a concurrent.futures.Executor; a Dask client has "
            "get_executor()"
        )
    interpreters = sys.modules.get("concurrent.futures.interpreter")
    if interpreters and isinstance(value, interpreters.InterpreterPoolExecutor):
        raise TypeError(
            "an InterpreterPoolExecutor cannot run tests, since vppart uses cffi, which does not "
            "load in a subinterpreter; use a ProcessPoolExecutor, or workers with isolation"
        )


def _arguments(name: str, value: Any) -> tuple[Any, ...]:
    match name, value:
        case "strategy", _:
            strategy = ffi.new("uint32_t *")
            require(lib.vppart_strategy_from_name(to_bytes(value), strategy))
            return (strategy[0],)
        case "isolation", bool():
            raise TypeError("it must be the seconds that one test may take")
        case "failure_folder" | "corpus" | "journal" | "html" | "fuzzer_input", _:
            return (to_bytes(os.fsencode(value)),)
        case "shard", (index, count):
            return index, count
        case "shard", _:
            raise TypeError("it must be a pair: the index and the count")
        case "forgetting", (memory, "oldest" | "random" as which):
            return memory, getattr(lib, f"VPPART_FORGET_{which.upper()}")
        case "forgetting", _:
            raise InvalidArgumentError(
                f"forgetting is {value!r}; it must be (count, 'oldest') or (count, 'random')"
            )
    return (value,)
