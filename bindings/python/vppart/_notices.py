"""How what a pass must say reaches the user. The library writes its own to standard error."""

import contextlib
import itertools
import json
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ._native import ffi, lib, require, shown_bytes, to_str

NO_ISOLATION = "VPPART_ISOLATION is off, so no test had a time limit."


def notices_in(report: Any) -> Iterator[tuple[str, str]]:
    """The kind and the text of each."""
    texts = ffi.new("const char *[2]")
    for index in itertools.count():
        status = lib.vppart_report_notice(report, index, texts, texts + 1)
        if status == lib.VPPART_EXHAUSTED:
            return
        require(status)
        yield to_str(texts[0]), to_str(texts[1])


class Audience:
    """Takes the notices of one run to standard error and to pytest's summary."""

    def __init__(self, name: bytes, failure_folder: str | os.PathLike[str] | None) -> None:
        self._name = name.decode("utf-8", "replace")
        folder = failure_folder or os.environ.get("VPPART_FAILURE_FOLDER")
        self._failure_folder = Path(os.fsdecode(folder)).absolute() if folder else None

    def tell(self, report: Any, own: Sequence[str]) -> None:
        """`own` are the notices that Python adds."""
        notices = [*notices_in(report), *(("python", text) for text in own)]
        is_foreign = any(kind == "foreign_replay" for kind, _ in notices)
        if lib.vppart_report_passed(report):
            for text in own:
                self._write(text)
        else:
            # The report of a failure has the texts, and is seen anyway.
            notices = [("foreign_replay", "")] if is_foreign else []
            if not is_foreign and _is_replaying():
                notices.append(("replay", ""))
        self._tell_pytest(notices)

    def tell_of_no_report(self) -> None:
        """A run that ends in a skip or an error may well have been the replay."""
        if _is_replaying():
            self._tell_pytest([("replay", "")])

    def _write(self, text: str) -> None:
        """As the library does: past `sys.stderr`, whose output a framework may throw away."""
        name = json.dumps(self._name, ensure_ascii=False)
        with contextlib.suppress(OSError):
            os.write(2, shown_bytes(f"vppart: notice for {name}: {text}\n"))

    def _tell_pytest(self, notices: list[tuple[str, str]]) -> None:
        if (notices or self._failure_folder) and "pytest" in sys.modules:
            import _vppart_pytest

            _vppart_pytest.hear_of_run(self._name, notices, self._failure_folder)


def _is_replaying() -> bool:
    return bool(os.environ.get("VPPART_REPLAY", "").strip("\"' "))
