"""What a test has to say beside its outcome, in a form that can pass between processes."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Self

from ._native import shown_bytes
from ._steps import rewind


class Notice(NamedTuple):
    text: bytes


class Feature(NamedTuple):
    name: bytes
    value: float


class Step(NamedTuple):
    """A function of `_steps`, and what it takes after the case."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]


SKIPPED = Notice(b"The property skipped on some input.")


class Trace:
    """A drawn program and its test share it, since the property may run the program anywhere."""

    def __init__(self, program: int, is_shown: bool, draw_call: Any = None) -> None:
        self.program, self.is_shown = program, is_shown
        self.draw_call = draw_call
        """Draws a call, given a case and the index of a command. It is not pickled."""
        self.steps: list[Step] = []
        """What a run of the program on another thread has yet to tell the case."""
        self.returned_false: set[str] = set()
        self._is_complete = True

    def remarks(self) -> Iterator[Notice | Step]:
        if self._is_complete:
            yield Step(rewind, (self.program,))
        yield from self.steps
        for name in sorted(self.returned_false):
            yield Notice(
                shown_bytes(
                    f'The command "{name}" returned False, which is ignored; a command fails only '
                    "by raising."
                )
            )

    def __deepcopy__(self, _memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # The calls of a copy in another process are not counted here.
        self._is_complete = False
        return Trace, (self.program, self.is_shown)


Feedback = float | bytes | Feature | Notice | Step | Trace
"""A number is a score, and bytes are a label."""


def settled(feedback: Sequence[Feedback]) -> list[Feedback]:
    """Once the property has returned: with each trace's remarks in its place."""
    remarks: list[Feedback] = []
    for item in feedback:
        remarks += item.remarks() if isinstance(item, Trace) else (item,)
    return remarks
