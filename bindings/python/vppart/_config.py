"""A `vppart_config`, and what Python must keep beside it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from . import _options
from ._domain import Domain, examples_for
from ._input import Input
from ._native import ffi, lib, new_callback, new_config, require


class Config:
    """It holds the filter's callback, so it must outlive the handles made from it."""

    def __init__(
        self, inputs: Sequence[Input], options: Mapping[str, Any], known: frozenset[str]
    ) -> None:
        self.domain = Domain(inputs, examples_for(inputs, options.get("examples")))
        self.handle = new_config()
        self.raised: list[BaseException] = []
        """What a callback has raised."""
        self.accepts: Callable[..., object] | None = None
        """The filter, if it needs drawn inputs, which the library cannot give it."""
        self.domain.add_to(self.handle)
        require(lib.vppart_config_allow_redraws(self.handle))
        _options.apply(options, known, self.handle)
        accepts = options.get("filter")
        self.has_filter = accepts is not None
        if accepts is None:
            return
        if not callable(accepts):
            raise TypeError(f"filter={accepts!r} is not a function")
        if self.domain.has_draws:
            self.accepts = accepts
        else:
            self._filter = _callback(accepts, self.domain, self.raised)
            require(lib.vppart_config_set_filter(self.handle, self._filter, ffi.NULL))

    def succeeded(self, status: int) -> bool:
        """False if there are no more tests. Raises any other failure, or what the filter raised."""
        if self.raised:
            raise self.raised.pop()
        if status == lib.VPPART_EXHAUSTED:
            return False
        require(status)
        return True


def _callback(accepts: Callable[..., object], domain: Domain, raised: list[BaseException]) -> Any:
    def run(test: Any, _length: int, _userdata: Any) -> int:
        return -1 if raised else bool(accepts(*domain.decode(test)))

    return new_callback("vppart_filter_fn", run, raised.append)
