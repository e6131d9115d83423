"""What a check came to."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._axes import Axis
from ._domain import Domain
from ._exceptions import Key
from ._labels import labels_of
from ._native import ffi, lib, require, to_str
from ._notices import notices_in
from ._outcome import Test


@dataclass(frozen=True)
class Extent:
    """How a failure depends on one axis, while the others keep their reported values."""

    matters: bool
    """False if the test failed at every other value that was tried."""
    lo: Any
    hi: Any
    """With `lo`, the ends of the failing stretch around the reported value."""
    elsewhere: bool
    """Whether the test also failed beyond them."""


@dataclass(frozen=True, kw_only=True)
class Failure:
    """One way in which a property failed."""

    input: Test | None
    """The simplest found to fail in this way. None if the failure came while it was drawn."""
    exception: BaseException | None = field(compare=False)
    kind: str
    """What tells it from the others: the exception's type and place."""
    cause: str
    replay: str


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """True if the property passed. It prints as its message."""

    passed: bool
    """Whether no test failed. A flaky failure is not a pass."""
    flaky: bool
    """Whether a test failed, but not every time that it was run."""
    tests: int
    """The tests run, up to and including the first failure. Discards do not count."""
    discards: int
    seed: int
    message: str
    """The report for people. Its wording may change between releases."""
    json: str
    """The report for programs."""
    replay: str | None
    """The line VPPART_REPLAY=..., which makes this property run the failing input alone."""
    input: Test | None
    """The simplest input found to fail. None too if the failure came while it was drawn."""
    extents: Mapping[str, Extent]
    """By the axes' names, as far as the failure was explained."""
    exception: BaseException | None = field(compare=False)
    """What the property raised on that input."""
    failures: tuple[Failure, ...] = ()
    """That failure, and then those of other kinds that were found."""
    labels: Mapping[str, int] = field(default_factory=dict)
    """How many tests had each label, the most common first."""
    highest_score: float | None = None
    """The highest that a passing test gave to `target`."""
    highest_input: Test | None = None
    """The input of that test."""
    notices: tuple[str, ...] = ()
    """Where the run tested less, or other things, than it seems to have."""

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.message.rstrip()

    def __repr__(self) -> str:
        if self.passed:
            return f"<Result: passed, tests={self.tests}, seed={self.seed}>"
        try:
            shown = repr(self.input)
        except Exception:
            shown = f"({', '.join(labels_of(self.input or ()))})"
        return f"<Result: {'flaky' if self.flaky else 'failed'} on {shown}, {self.replay}>"


Exceptions = Callable[[Key], BaseException | None]
"""What the property raised on an input."""


def failures_in(
    report: Any, domain: Domain, exceptions: Exceptions
) -> Iterator[tuple[Key, Failure]]:
    values, texts = domain.new_values(), ffi.new("const char *[3]")
    for index in itertools.count():
        status = lib.vppart_report_failure(
            report, index, values, len(values), texts, texts + 1, texts + 2
        )
        if status == lib.VPPART_EXHAUSTED:
            return
        require(status)
        kind, cause, replay = map(to_str, texts)
        case = ffi.new("vppart_case **")
        if (status := lib.vppart_report_case(report, index, case)) != lib.VPPART_EXHAUSTED:
            require(status)
        input, hash = _draw_again(case[0], domain)
        key: Key = kind + cause if hash is None else hash
        exception = exceptions(key)
        yield key, Failure(input=input, exception=exception, kind=kind, cause=cause, replay=replay)


def read(report: Any, domain: Domain, exceptions: Exceptions, notes: Sequence[str]) -> Result:
    """`notes` are Python's own notices. They go into the message, before the replay line."""
    failures = tuple(failure for _, failure in failures_in(report, domain, exceptions))
    passed = not failures
    head, *tail = to_str(lib.vppart_report_text(report)).partition("\nTo run this input alone")
    extents = {}
    for index, axis in enumerate(() if passed else domain.axes):
        if extent := _extent(report, index, axis):
            extents[axis.name] = extent
    highest_score, highest_input = _highest(report, domain)
    return Result(
        passed=passed,
        flaky=lib.vppart_report_flaky(report),
        tests=lib.vppart_report_tests(report),
        discards=lib.vppart_report_discards(report),
        seed=lib.vppart_report_seed(report),
        message="\n".join([head.rstrip("\n"), *notes]) + ("".join(tail) or "\n"),
        json=to_str(lib.vppart_report_json(report)),
        replay=to_str(lib.vppart_report_replay(report)) or None,
        input=None if passed else failures[0].input,
        extents=extents,
        exception=None if passed else failures[0].exception,
        failures=failures,
        labels=dict(_labels(report)),
        highest_score=highest_score,
        highest_input=highest_input,
        notices=(*(text for _, text in notices_in(report)), *notes),
    )


def _draw_again(case: Any, domain: Domain) -> tuple[Test | None, int | None]:
    """The input and the hash of a report's case, which may be NULL. It frees the case."""
    try:
        input = domain.draw(case) if case else None
        return input, None if input is None else lib.vppart_case_hash(case)
    except Exception:  # Drawing code that is flaky must not take the report with it.
        return None, None
    finally:
        lib.vppart_case_free(case)


def _highest(report: Any, domain: Domain) -> tuple[float | None, Test | None]:
    score, case = ffi.new("double *"), ffi.new("vppart_case **")
    if (status := lib.vppart_report_highest_score(report, score, case)) == lib.VPPART_EXHAUSTED:
        return None, None
    require(status)
    return score[0], _draw_again(case[0], domain)[0]


def _labels(report: Any) -> Iterator[tuple[str, int]]:
    label, tests = ffi.new("const char **"), ffi.new("uint64_t *")
    for index in itertools.count():
        if (status := lib.vppart_report_label(report, index, label, tests)) == lib.VPPART_EXHAUSTED:
            return
        require(status)
        yield to_str(label[0]), tests[0]


def _extent(report: Any, index: int, axis: Axis) -> Extent | None:
    matters, elsewhere = ffi.new("bool *"), ffi.new("bool *")
    lo, hi = ffi.new("vppart_value *"), ffi.new("vppart_value *")
    status = lib.vppart_report_extent(report, index, matters, lo, hi, elsewhere)
    if status == lib.VPPART_EXHAUSTED:
        return None
    require(status)
    return Extent(matters[0], axis._decode(lo), axis._decode(hi), elsewhere[0])
