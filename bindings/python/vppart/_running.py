"""Draws that are made while the property runs."""

import inspect
import random
from functools import partial
from types import CodeType
from typing import Any

from ._errors import Error
from ._input import Input, T, draw_of, if_valid
from ._lease import Lease
from ._native import ffi, lib, shown_bytes
from ._outcome import current_judge
from ._printer import shown

__tracebackhide__ = True

LATE_INPUT = b"(drawn)"
"""The library's name for the input that such draws make up."""
DRAWING_ADVICE = (
    "If the property draws only within a helper, give it a parameter that it ignores, with an "
    "input such as vppart.just('unused', None)"
)


def draw(input: Input[T], /) -> T:
    """Within a property or a command: a value that may depend on all that has happened so far.

    It shrinks and replays with the other inputs, and the report shows it where it was drawn.
    """
    part = draw_of("draw", input)
    with _lease("draw") as case:
        lib.vppart_case_begin_input(case, shown_bytes(input.name))
        value = if_valid(case, part(case))
        lib.vppart_case_end_input(
            case, shown(value) if lib.vppart_case_wants_text(case) else ffi.NULL
        )
        return if_valid(case, value)


def rng() -> random.Random:
    """A `random.Random` that draws from the running test, so that what is made with it shrinks."""
    return _DrawnRandom()


class _DrawnRandom(random.Random):
    def getrandbits(self, k: int, /) -> int:
        if k < 0:
            raise ValueError("number of bits must be non-negative")
        words, bits = -(-k // 64), 0
        with _lease("rng") as case:
            for _ in range(words):
                bits = bits << 64 | if_valid(case, lib.vppart_draw_bits(case))
        return bits >> (64 * words - k)

    def random(self) -> float:
        return self.getrandbits(53) / 2**53


def _lease(function: str) -> Lease:
    judge = current_judge.get()
    if judge and (lease := judge.own_lease()):
        return lease
    raise Error(
        f"vppart.{function} needs the thread of a running property, and no executor of other "
        "processes; to make an input of several draws, use vppart.composite"
    )


def seems_to_draw(property: Any) -> bool:
    """Whether its own code names `draw` or `rng`. Without inputs, any other is a mistake."""
    function = inspect.unwrap(property)
    while isinstance(function, partial):
        function = inspect.unwrap(function.func)
    return _names_a_draw(getattr(function, "__code__", None))


def _names_a_draw(code: object) -> bool:
    if not isinstance(code, CodeType):
        return False
    names = {*code.co_names, *code.co_freevars}
    return bool(names & {"draw", "rng"}) or any(map(_names_a_draw, code.co_consts))
