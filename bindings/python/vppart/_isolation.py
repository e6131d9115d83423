"""A run whose tests are in processes that the library forks, times and restarts."""

import contextlib
import os
import pickle
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from typing import IO, Any

from . import _result
from ._config import Config
from ._errors import Error, TooManyRejectionsError
from ._exceptions import Key, key_of
from ._fork import flush, new_fork
from ._input import Case
from ._interruptions import Interruptions, is_skip
from ._lease import Lease
from ._native import ffi, lib, new_callback, new_handle, require
from ._notices import Audience
from ._outcome import DISCARDED, Judge, Outcome, current_judge, with_traceback
from ._portable_exception import PortableException
from ._remarks import SKIPPED
from ._result import Result
from ._run import draw, give_outcome

__tracebackhide__ = True

# Keys of the log, beside those of failures.
_ENDING, _SKIP = ("ending",), ("skip",)


def check(
    config: Config, name: bytes, property: Callable[..., object], audience: Audience
) -> Result:
    with tempfile.TemporaryFile("a+b", buffering=0) as file, _signal_pipe() as signals:
        log = _ExceptionLog(file)
        try:
            report = _run(config, name, _Child(config, property, log, signals))
        except Error as error:
            is_rejected = isinstance(error, TooManyRejectionsError)
            if pickled := log.read().get(_SKIP if is_rejected else _ENDING):
                raise pickle.loads(pickled).to_raise() from None
            raise
        exceptions = log.read()
    if _SKIP in exceptions and lib.vppart_report_passed(report):
        raise pickle.loads(exceptions[_SKIP]).to_raise()

    def exception_of(key: Key) -> Any:
        return pickle.loads(exceptions[key]).exception if key in exceptions else None

    audience.tell(report, own=())
    return _result.read(report, config.domain, exception_of, notes=())


def _run(config: Config, name: bytes, child: "_Child") -> Any:
    forks = new_fork(config.raised)
    tests = new_callback("vppart_case_fn", child.test, child.give_up)
    require(lib.vppart_config_use_fork(config.handle, forks, ffi.NULL))
    check = lib.vppart_check_cases
    return new_handle(
        "report", lambda out: config.succeeded(check(config.handle, name, tests, ffi.NULL, out))
    )


class _ExceptionLog:
    """A file in which the children leave exceptions, a line each, since one may die in a write."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def append(self, key: object, exception: BaseException) -> None:
        entry = pickle.dumps((key, pickle.dumps(PortableException(exception))))
        self._file.write(f"\n{entry.hex()}\n".encode())

    def read(self) -> dict[object, bytes]:
        """The latest `PortableException` of each key, still pickled."""
        exceptions = {}
        self._file.seek(0)
        for line in self._file.read().split():
            with contextlib.suppress(ValueError, EOFError, pickle.UnpicklingError):
                key, pickled = pickle.loads(bytes.fromhex(line.decode()))
                exceptions[key] = pickled
        return exceptions


class _Child:
    """It is made in the host, and used only in its copies."""

    def __init__(
        self,
        config: Config,
        property: Callable[..., object],
        log: _ExceptionLog,
        signals: int | None,
    ) -> None:
        self._config, self._property, self._log = config, property, log
        self._signals, self._judge = signals, Judge()
        self._numbers = Interruptions().numbers
        self._has_skipped = False

    def test(self, case: Case, _userdata: Any) -> int:
        if self._signals is not None:
            self._listen(self._signals)
            self._signals = None
        current_judge.set(self._judge)
        self._judge.lease = Lease([case])
        outcome = with_traceback(self._outcome(case))
        flush()
        if outcome.exception is not None:
            self._log.append(key_of(case, outcome), outcome.exception)
        give_outcome(case, outcome, self._judge)
        return outcome.code

    def give_up(self, ending: BaseException) -> None:
        self._log.append(_ENDING, ending)

    def _outcome(self, case: Case) -> Outcome:
        try:
            test = draw(self._config, case, self._judge)
            return test if isinstance(test, Outcome) else self._judge.call(self._property, test)
        except BaseException as ending:
            if not is_skip(ending):
                raise
            # A child cannot know whether a test has failed, so the host decides at the end.
            if not self._has_skipped:
                self._has_skipped = True
                self._log.append(_SKIP, ending.with_traceback(None))
            # A journal then leaves this test out, so that a resumed run skips too.
            self._judge.feedback.append(SKIPPED)
            return DISCARDED

    def _listen(self, signals: int) -> None:
        """The host runs no handler while it is in the library. If a handler raises here, the
        library returns, and then it does."""
        main = threading.get_ident()

        def relay() -> None:
            while number := os.read(signals, 1):
                if number[0] in self._numbers:
                    signal.pthread_kill(main, number[0])
                    # A signal that comes just before a system call does not end it. This one does.
                    time.sleep(0.05)
                    signal.pthread_kill(main, signal.SIGURG)

        signal.signal(signal.SIGURG, lambda *_: None)
        threading.Thread(target=relay, name="vppart signals", daemon=True).start()


@contextlib.contextmanager
def _signal_pipe() -> Iterator[int | None]:
    """A pipe with the number of each signal that the host gets, unless an event loop takes them."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with contextlib.ExitStack() as stack:
        stack.callback(os.close, reader)
        stack.callback(os.close, writer)
        if threading.current_thread() is not threading.main_thread():
            yield None
        elif (other := signal.set_wakeup_fd(writer, warn_on_full_buffer=False)) != -1:
            signal.set_wakeup_fd(other)
            yield None
        else:
            stack.callback(signal.set_wakeup_fd, -1)
            yield reader
