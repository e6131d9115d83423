"""What a check came to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._axes import Axis
from ._config import Domain, Test
from ._native import ffi, lib, require, to_str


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
    """The simplest input found to fail."""
    extents: Mapping[str, Extent]
    """By the axes' names, as far as the failure was explained."""
    exception: BaseException | None = field(compare=False)
    """What the property raised on that input."""

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.message.rstrip()

    def __repr__(self) -> str:
        if self.passed:
            return f"<Result: passed, tests={self.tests}, seed={self.seed}>"
        return f"<Result: {'flaky' if self.flaky else 'failed'} on {self.input}, {self.replay}>"


def failing_values(report: Any, domain: Domain) -> Any:
    values = domain.new_values()
    require(lib.vppart_report_input(report, values, len(values)))
    return values


def read(report: Any, domain: Domain, exceptions: Mapping[bytes, BaseException | None]) -> Result:
    """`exceptions` has what the property raised, by the bytes of its input."""
    passed = lib.vppart_report_passed(report)
    values = None if passed else failing_values(report, domain)
    extents = {}
    for index, axis in enumerate(() if passed else domain.axes):
        if extent := _extent(report, index, axis):
            extents[axis.name] = extent
    return Result(
        passed=passed,
        flaky=lib.vppart_report_flaky(report),
        tests=lib.vppart_report_tests(report),
        discards=lib.vppart_report_discards(report),
        seed=lib.vppart_report_seed(report),
        message=to_str(lib.vppart_report_text(report)),
        json=to_str(lib.vppart_report_json(report)),
        replay=to_str(lib.vppart_report_replay(report)) or None,
        input=None if passed else domain.decode(values),
        extents=extents,
        exception=None if passed else exceptions.get(bytes(ffi.buffer(values))),
    )


def _extent(report: Any, index: int, axis: Axis) -> Extent | None:
    matters, elsewhere = ffi.new("bool *"), ffi.new("bool *")
    lo, hi = ffi.new("vppart_value *"), ffi.new("vppart_value *")
    status = lib.vppart_report_extent(report, index, matters, lo, hi, elsewhere)
    if status == lib.VPPART_EXHAUSTED:
        return None
    require(status)
    return Extent(matters[0], axis._decode(lo), axis._decode(hi), elsewhere[0])
