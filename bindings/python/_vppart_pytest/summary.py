"""Notices travel on the reports of tests, from any process, to the summary in the terminal."""

from __future__ import annotations

import warnings
from collections.abc import Generator
from typing import Any, NamedTuple

import pytest

LABELS = "labels"
_MAX_PLACES = 3
_KEY = "vppart_notices"


class Notice(NamedTuple):
    kind: str
    text: str
    """It is empty if only the kind is of interest."""
    place: str


class Summary:
    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._unsent: list[Notice] = []
        self._received: list[Notice] = []

    def add(self, notice: Notice) -> None:
        worker = getattr(self._config, "workerinput", None)
        if worker is None or _KEY in worker:
            self._unsent.append(notice)
        elif notice.text:
            # The controller of pytest-xdist lacks this plugin, but lists what this hook is given.
            # No filter of warnings sees it, so it cannot become an error.
            message = warnings.WarningMessage(notice.text, UserWarning, "vppart", 0)
            details = {"when": "runtest", "nodeid": notice.place, "location": None}
            record = self._config.hook.pytest_warning_recorded
            record.call_historic(kwargs={"warning_message": message, **details})

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput[_KEY] = True

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self) -> Generator[None, Any, None]:
        outcome = yield
        if self._unsent and outcome.excinfo is None:
            notices, self._unsent = self._unsent, []
            setattr(outcome.get_result(), _KEY, [list(notice) for notice in notices])

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._received += map(Notice._make, getattr(report, _KEY, ()))

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        notices = self._received + self._unsent
        if labels := [notice for notice in notices if notice.kind == LABELS]:
            terminalreporter.write_sep("=", "vppart labels")
            for _, text, place in labels:
                terminalreporter.write_line(f"{place}\n{text}")
        if lines := _lines([notice for notice in notices if notice.kind != LABELS]):
            terminalreporter.write_sep("=", "vppart notices", yellow=True)
            for line in lines:
                terminalreporter.write_line(line)


def _lines(notices: list[Notice]) -> list[str]:
    """Each text once, and below it the tests that had it."""
    kinds = {notice.kind for notice in notices}
    lines = []
    if "foreign_replay" in kinds and "replay" not in kinds:
        lines.append("VPPART_REPLAY matched no property, so each ran its usual tests.")
    places: dict[str, dict[str, None]] = {}
    for kind, text, place in notices:
        if text and kind != "foreign_replay":
            places.setdefault(text, {})[place] = None
    for text, all_places in places.items():
        named = [place for place in all_places if place]
        lines += [text, *(f"  {place}" for place in named[:_MAX_PLACES])]
        if named[_MAX_PLACES:]:
            lines.append(f"  and {len(named) - _MAX_PLACES} more")
    return lines
