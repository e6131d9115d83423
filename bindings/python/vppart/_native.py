"""The C library, and the conversions at its edge."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._declarations import ffi
from ._errors import BadDataError, Error, FullError, InvalidArgumentError, TooManyRejectionsError

__all__ = [
    "SIZE_POINTER",
    "blaming",
    "ffi",
    "lib",
    "new_callback",
    "new_config",
    "new_handle",
    "require",
    "shown_array",
    "shown_bytes",
    "to_bytes",
    "to_str",
]

_SUFFIX = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")
# At exit, cffi may close the library before the last handles are freed through it.
_STAYS_LOADED = getattr(ffi, "RTLD_NODELETE", 0)
lib: Any = ffi.dlopen(str(Path(__file__).with_name(f"_library{_SUFFIX}")), _STAYS_LOADED)

SIZE_POINTER = ffi.typeof("size_t *")

_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.VPPART_FULL: FullError,
    lib.VPPART_INVALID_ARGUMENT: InvalidArgumentError,
    lib.VPPART_OUT_OF_MEMORY: MemoryError,
    lib.VPPART_TOO_MANY_REJECTIONS: TooManyRejectionsError,
    lib.VPPART_BAD_DATA: BadDataError,
}


def require(status: int) -> None:
    """Raises the exception for any status but success."""
    if status:
        raise _EXCEPTIONS.get(status, Error)(to_str(lib.vppart_last_error()))


def new_config() -> Any:
    config = lib.vppart_config_new()
    if not config:
        raise MemoryError("no memory for a config")
    return ffi.gc(config, lib.vppart_config_free)


def new_handle(kind: str, make: Callable[[Any], object]) -> Any:
    """The `vppart_<kind>` that `make` writes to its argument, freed with its last reference."""
    out = ffi.new(f"vppart_{kind} **")
    free = getattr(lib, f"vppart_{kind}_free")
    try:
        make(out)
    except BaseException:
        free(out[0])
        raise
    return ffi.gc(out[0], free)


def new_callback(
    kind: str, function: Callable[..., object], keep: Callable[[BaseException], None]
) -> Any:
    """If `function` raises, the library gets -1, and `keep` the exception."""

    # Unlike a `try` in `function`, this also catches a Ctrl-C that is delivered on entering it.
    def onerror(_type: object, error: BaseException, traceback: Any) -> None:
        keep(error.with_traceback(traceback))

    return ffi.callback(kind, function, error=-1, onerror=onerror)


def to_str(text: Any) -> str:
    return str(ffi.string(text), "utf-8", "replace")


def to_bytes(text: str | bytes) -> bytes:
    """A C string. The library itself refuses what is not UTF-8."""
    encoded = text.encode("utf-8", "surrogatepass") if isinstance(text, str) else text
    if not isinstance(encoded, bytes):
        raise TypeError(f"{text!r} is not a string")
    if b"\0" in encoded:
        raise InvalidArgumentError(f"{text!r} holds a NUL character")
    return encoded


def shown_bytes(text: str) -> bytes:
    """A C string to show, with escapes for what one cannot hold."""
    return text.replace("\0", "\\0").encode("utf-8", "backslashreplace")


def shown_array(texts: Iterable[str]) -> Any:
    """An array of C strings to show, which live as long as it does."""
    strings = [ffi.new("char[]", shown_bytes(text)) for text in texts]
    return ffi.gc(ffi.new("char *[]", strings), lambda _: strings.clear())


@contextmanager
def blaming(subject: str) -> Iterator[None]:
    """Names the argument behind a failed conversion to C, which cffi cannot do."""
    try:
        yield
    except OverflowError as error:
        raise InvalidArgumentError(f"{subject}: {error}") from None
    except TypeError as error:
        raise TypeError(f"{subject}: {error}") from None
