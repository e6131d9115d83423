"""Testing a property, through the library's ask and tell."""

import inspect
from collections.abc import Callable
from typing import Any, Unpack

from . import _result
from ._axes import Axis
from ._config import Config
from ._naming import name_of
from ._native import blaming, ffi, lib, new_handle, require, to_bytes
from ._options import CheckOptions
from ._outcome import Outcome, judge
from ._result import Result

# An exception keeps its frames' variables alive, and shrinking raises thousands.
_MAX_KEPT_EXCEPTIONS = 8


def check(
    property: Callable[..., object],
    /,
    *axes: Axis,
    name: str | None = None,
    **options: Unpack[CheckOptions],
) -> Result:
    """Tests a property, and shrinks and explains its first failure.

    The property takes a value for each axis, in order. It fails by raising, or by returning
    anything false other than None. `name` tells its replay lines and past failures from others'.
    """
    __tracebackhide__ = True
    _require_parameters(property, len(axes))
    config = Config(axes, options, CheckOptions.__optional_keys__)
    run = _Run(config, name_of(property) if name is None else name)
    try:
        while run.step(property):
            pass
    except BaseException as interruption:
        if run.exceptions:
            interruption.add_note(run.result().message.rstrip())
        raise
    return run.result()


class _Run:
    def __init__(self, config: Config, name: str) -> None:
        self.config = config
        self.values = config.domain.new_values()
        # By the bytes of the input: the simplest failure, and the latest few.
        self.exceptions: dict[bytes, BaseException | None] = {}
        with blaming("name"):
            text = to_bytes(name)
        self.runner = new_handle(
            "runner", lambda out: config.succeeded(lib.vppart_runner_new(config.handle, text, out))
        )

    def step(self, property: Callable[..., object]) -> bool:
        """Runs the next test, if there is one."""
        __tracebackhide__ = True
        values = self.values
        if not self.config.succeeded(lib.vppart_runner_ask(self.runner, values, len(values))):
            return False
        # In a variable here, an exception would be in a cycle with this frame.
        self._tell(judge(property, self.config.domain.decode(values)))
        return True

    def result(self) -> Result:
        return _result.read(self._report(), self.config.domain, self.exceptions)

    def _tell(self, outcome: Outcome) -> None:
        self.config.succeeded(lib.vppart_runner_tell(self.runner, outcome.code, outcome.cause))
        if outcome.code != lib.VPPART_FAILED:
            return
        if len(self.exceptions) == _MAX_KEPT_EXCEPTIONS:
            simplest = bytes(ffi.buffer(_result.failing_values(self._report(), self.config.domain)))
            self.exceptions = {simplest: self.exceptions.get(simplest)}
        self.exceptions[bytes(ffi.buffer(self.values))] = outcome.exception

    def _report(self) -> Any:
        return new_handle("report", lambda out: require(lib.vppart_runner_report(self.runner, out)))


def _require_parameters(property: Callable[..., object], count: int) -> None:
    """Or else the mistake would be shrunk and reported as a fault in the code under test."""
    if not callable(property):
        raise TypeError(f"{property!r} is not a function; the property comes before the axes")
    try:
        signature = inspect.signature(property, follow_wrapped=False)
    except ValueError:  # Some built-in functions do not tell.
        return
    with blaming(f"the property must take one value for each of {count} axes"):
        signature.bind(*range(count))
