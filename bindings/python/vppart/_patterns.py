"""Text from a regular expression."""

import re
import warnings

from ._errors import InvalidArgumentError
from ._input import Case, Drawn, Input
from ._native import SIZE_POINTER, ffi, lib, new_handle, require

__tracebackhide__ = True

_INLINE_FLAGS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}
_ASCII_CLASSES = {"d": "digit", "s": "space", "w": "word"}


def matching(name: str, pattern: str | re.Pattern[str]) -> Input[str]:
    r"""Strings that match the whole of a regular expression, which may have classes such as \pL.

    Look-around, back references, word boundaries and inner anchors are refused.
    """
    source = pattern.pattern if isinstance(pattern, re.Pattern) else pattern
    if not isinstance(source, str):
        raise TypeError(f"input {name!r}: {pattern!r} is not a regular expression of text")
    flags = pattern.flags if isinstance(pattern, re.Pattern) else 0
    expression = _translated(source, flags).encode("utf-8", "surrogatepass")
    try:
        handle = new_handle(
            "pattern", lambda out: require(lib.vppart_pattern_new(expression, len(expression), out))
        )
    except InvalidArgumentError as error:
        raise InvalidArgumentError(f"input {name!r}: {error}") from None

    def draw(case: Case) -> str:
        size = ffi.new(SIZE_POINTER)
        return str(ffi.unpack(lib.vppart_draw_matching(case, handle, size), size[0]), "utf-8")

    # Python has its own edition of Unicode, and its own idea of a word.
    own = _compiled(source, flags)
    return Drawn(name, draw).filter(own.fullmatch) if own else Drawn(name, draw)


def _translated(source: str, flags: int) -> str:
    """In the library's syntax, which is that of Rust's crate `regex`."""
    is_ascii = bool(flags & re.ASCII) or source.startswith("(?a)")

    def escape(match: re.Match[str]) -> str:
        letter = match[1]
        if is_ascii and (kind := _ASCII_CLASSES.get(letter.lower())):
            return f"[[:{'^' * letter.isupper()}{kind}:]]"
        return {"Z": r"\z", "<": "<", ">": ">"}.get(letter, match[0])

    inline = "".join(letter for flag, letter in _INLINE_FLAGS.items() if flags & flag)
    body = re.sub(r"(?s)\\(.)", escape, source.removeprefix("(?a)"))
    return f"(?{inline}){body}" if inline else body


def _compiled(source: str, flags: int) -> re.Pattern[str] | None:
    """None if Python cannot read it, or warns that it reads a class in another way."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return re.compile(source, flags)
        except (re.error, FutureWarning):
            return None
