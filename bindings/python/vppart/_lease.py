"""The case of a running test, as its property may use it."""

import threading
from typing import Any


class Discard(BaseException):
    """Not an Exception, so that the property's own handlers let it through."""


class Lease:
    """Within `with lease as case`, no other thread uses the case or its run."""

    def __init__(self, holder: Any, lock: "threading.RLock | None" = None) -> None:
        """`holder[0]` is the case of whichever test is running."""
        self._holder, self._lock = holder, lock or threading.RLock()
        self.thread = threading.get_ident()
        """The only thread that may use the lease."""

    def revoke(self) -> None:
        """For a test that may go on after its run has ended."""
        with self._lock:
            self._holder = None

    def __enter__(self) -> Any:
        self._lock.acquire()
        if self._holder is None:
            self._lock.release()
            raise Discard
        return self._holder[0]

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def __reduce__(self) -> tuple[Any, ...]:
        # Another process has none.
        return _no_lease, ()


def _no_lease() -> None:
    return None
