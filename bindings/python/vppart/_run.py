"""One run of a property, through the library's ask and tell."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from types import FunctionType
from typing import Any

from . import _fast_path, _result
from ._config import Config
from ._errors import Error, InvalidArgumentError
from ._exceptions import Exceptions, Key, key_of
from ._feedback import give_feedback
from ._input import Case
from ._interruptions import is_skip
from ._lease import Lease
from ._native import ffi, lib, new_handle, require, shown_bytes, to_str
from ._notes import add_note
from ._notices import Audience
from ._outcome import DISCARDED, PASSED, Judge, Outcome, Test, current_judge
from ._result import Result
from ._side_effects import SideEffects

__tracebackhide__ = True


class Run:
    def __init__(
        self,
        config: Config,
        name: bytes,
        audience: Audience,
        *,
        has_workers: bool,
        notices: Sequence[str] = (),
    ) -> None:
        self.config, self._audience, self._notices = config, audience, notices
        self.runner = new_handle(
            "runner", lambda out: config.succeeded(lib.vppart_runner_new(config.handle, name, out))
        )
        self.judge = Judge(partial(_has_failure, self.runner))
        self.side_effects = SideEffects(config.domain.axes)
        self._exceptions = Exceptions(keeps_spares=has_workers)
        self._first_cause: str | None = None

    def finish(self, loop: Callable[["Run", Any], None], work: Any, in_framework: bool) -> Result:
        """`loop(self, work)` runs the tests."""
        # A crash or a kill leaves only a dump of the stack, such as pytest has faulthandler write.
        title = self._state().splitlines()[0].rpartition('" ')[2]
        titled = FunctionType(_call.__code__.replace(co_name=title), globals())
        try:
            with ExitStack() as run:
                run.callback(current_judge.reset, current_judge.set(self.judge))
                titled(loop, self, work)
        except BaseException as interruption:
            self._explain(interruption, in_framework)
            raise
        else:
            return self._result(self._audience)
        finally:
            self.judge.lease = None
            # A traceback may keep this object alive, and with it the lock on the journal.
            ffi.release(self.runner)

    def tell(self, case: Case, outcome: Outcome) -> None:
        give_outcome(case, outcome, self.judge)
        if outcome.code != lib.VPPART_FAILED:
            self.config.succeeded(lib.vppart_runner_tell_case(self.runner, case, outcome.code))
            return
        key = key_of(case, outcome)
        self.judge.has_failed = True
        if self._first_cause is None:
            self._first_cause = outcome.cause
        self.config.succeeded(lib.vppart_runner_tell_case(self.runner, case, outcome.code))
        self._exceptions.add(key, outcome, self._reported)

    def _reported(self) -> Iterator[Key]:
        failures = _result.failures_in(
            _report_of(self.runner), self.config.domain, self._exceptions.get
        )
        return (key for key, _ in failures)

    def _explain(self, interruption: BaseException, in_framework: bool) -> None:
        """Tells of the tests that were running, and of any failure so far."""
        if is_skip(interruption):
            return
        try:
            failure = "" if (result := self._result()) else result.message
        except Error:
            cause = self._first_cause
            failure = "" if cause is None else f"A test had failed. {cause}".rstrip() + "\n"
        text = self._state() + failure
        # Python shows no note of SystemExit, and programs know a plain Ctrl-C by the last line of
        # its traceback. But a framework swallows what is printed.
        is_plain_ctrl_c = isinstance(interruption, KeyboardInterrupt) and not in_framework
        if isinstance(interruption, SystemExit) or (is_plain_ctrl_c and not failure):
            print(text, end="", file=sys.stderr)
        else:
            add_note(interruption, text.rstrip())

    def _state(self) -> str:
        text = ffi.new("const char **")
        require(lib.vppart_runner_describe(self.runner, text))
        return to_str(text[0])

    def _result(self, audience: Audience | None = None) -> Result:
        report = _report_of(self.runner)
        passed, flaky = lib.vppart_report_passed(report), lib.vppart_report_flaky(report)
        if not passed:
            self.side_effects.restore_choices()
        notes = [*self._notices, *self.side_effects.notes(passed=passed, flaky=flaky)]
        if audience:
            audience.tell(report, notes)
        return _result.read(report, self.config.domain, self._exceptions.get, notes)


def _report_of(runner: Any) -> Any:
    return new_handle("report", lambda out: require(lib.vppart_runner_report(runner, out)))


def _has_failure(runner: Any) -> bool:
    """A run that is under way has a report only once a test has failed."""
    try:
        return not lib.vppart_report_passed(_report_of(runner))
    except InvalidArgumentError:
        return False


def _call(loop: Callable[[Run, Any], None], run: Run, work: Any) -> None:
    loop(run, work)


def one_at_a_time(run: Run, property: Callable[..., object]) -> None:
    """Every test passes through here, so a plain pass takes the fewest calls."""
    config, runner, judge, feedback = run.config, run.runner, run.judge, run.judge.feedback
    ask, tell = lib.vppart_runner_ask_case, lib.vppart_runner_tell_case
    out, passed = ffi.new("vppart_case **"), PASSED.code
    judge.lease = Lease(out)
    is_fast = _fast_path.IS_AVAILABLE and not config.domain.needs_case
    passes = _fast_path.Passes(config, runner, out, judge, property) if is_fast else None
    while not (status := ask(runner, out)):
        if passes and not judge.has_failed:
            if isinstance(outcome := passes.run(), int):
                status = outcome
                break
        else:
            if judge.has_failed:
                run.side_effects.restore_choices()
            drawn = draw(config, out[0], judge)
            outcome = drawn if isinstance(drawn, Outcome) else judge.call(property, drawn)
        if outcome is not PASSED or feedback:
            run.tell(out[0], outcome)
            # In a variable here, an exception would be in a cycle with this frame.
            outcome = drawn = PASSED
        elif status := tell(runner, out[0], passed):
            break
    config.succeeded(status)


def draw(config: Config, case: Case, judge: Judge) -> Test | Outcome:
    """The test of a case, or its outcome if the property is not to run."""
    if not config.domain.needs_case:
        return config.domain.decode(lib.vppart_case_values(case))
    judge.drawing = case
    try:
        test = config.domain.draw(case)
    except BaseException as exception:
        return judge.of_raised(exception)._replace(is_from_drawing=True)
    finally:
        judge.drawing = None
    if test is None or (config.accepts is not None and not config.accepts(*test)):
        return DISCARDED
    return test


def give_outcome(case: Case, outcome: Outcome, judge: Judge) -> None:
    """Gives a case all but the outcome's code."""
    give_feedback(case, judge.take_feedback())
    if outcome.code == lib.VPPART_FAILED:
        lib.vppart_case_fail(case, shown_bytes(outcome.kind), shown_bytes(outcome.cause))
