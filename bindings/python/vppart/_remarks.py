"""What a test has to say beside its outcome, in a form that can pass between processes."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

from ._native import shown_bytes


class Notice(NamedTuple):
    text: bytes


class Feature(NamedTuple):
    name: bytes
    value: float


class Calls(NamedTuple):
    """For each command of a program, its name and the calls that were made and skipped."""

    names: Sequence[bytes]
    made: Sequence[int]
    skipped: Sequence[int]


SKIPPED = Notice(b"The property skipped on some input.")


class CallCounter:
    """A drawn program and its test share it, since the property may run the program anywhere."""

    def __init__(self, names: Sequence[bytes]) -> None:
        self.names = names
        self.made, self.skipped = [0] * len(names), [0] * len(names)
        self.returned_false: set[str] = set()
        self._is_complete = True

    def remarks(self) -> Iterator[Notice | Calls]:
        if self._is_complete:
            yield Calls(self.names, self.made, self.skipped)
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
        return CallCounter, (self.names,)


Feedback = float | bytes | Feature | Notice | Calls | CallCounter
"""A number is a score, and bytes are a label."""


def settled(feedback: Sequence[Feedback]) -> list[Feedback]:
    """Once the property has returned: with each counter's remarks in its place."""
    remarks: list[Feedback] = []
    for item in feedback:
        remarks += item.remarks() if isinstance(item, CallCounter) else (item,)
    return remarks
