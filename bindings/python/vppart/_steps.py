"""What a running test tells its case, at once where it can, and otherwise when it has ended."""

from typing import Any

from ._native import SIZE_POINTER, ffi, lib


def add_note(case: Any, text: bytes) -> None:
    lib.vppart_case_note(case, text)


def show(case: Any, name: bytes, text: bytes) -> None:
    """Has the report show a value that took no draws just now."""
    lib.vppart_case_begin_input(case, name)
    lib.vppart_case_end_input(case, text)


def show_result(case: Any, text: bytes) -> None:
    lib.vppart_case_returned(case, text)


def rewind(case: Any, program: int) -> None:
    lib.vppart_case_rewind_program(case, program)


def next_call(case: Any, program: int) -> int | None:
    """Begins the next call and gives the index of its command, or None after the last."""
    command = ffi.new(SIZE_POINTER)
    return command[0] if lib.vppart_case_next_call(case, program, command) else None


def skip_call(case: Any, is_untouched: bool) -> bool:
    """Counts the running call as not made, and returns whether another takes its place."""
    return bool(lib.vppart_case_skip_call(case, is_untouched))
