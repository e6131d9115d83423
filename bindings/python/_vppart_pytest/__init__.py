"""vppart's plugin for pytest. PYTEST_DONT_REWRITE

It is outside the package `vppart`, so that a suite which has no property never loads the library.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from types import FrameType

import pytest

from .orphans import Orphans
from .summary import Notice, Summary

_SUMMARY, _ORPHANS = "vppart-summary", "vppart-orphans"


def pytest_configure(config: pytest.Config) -> None:
    config.pluginmanager.register(Summary(config), _SUMMARY)
    config.pluginmanager.register(Orphans(), _ORPHANS)


def hear_of_run(name: str, notices: list[tuple[str, str]], failure_folder: Path | None) -> None:
    """Takes the kind and the text of each notice of a property, if a session is running it."""
    node = next(_running_nodes(), None)
    if node is None:
        return
    plugins, this = node.config.pluginmanager, sys.modules[__name__]
    # Where plugins are not loaded by themselves. After `-p no:vppart` it does nothing.
    if not plugins.is_registered(this) and not plugins.has_plugin("vppart"):
        plugins.register(this, "vppart")
    summary, orphans = plugins.get_plugin(_SUMMARY), plugins.get_plugin(_ORPHANS)
    if not (isinstance(summary, Summary) and isinstance(orphans, Orphans)):
        return
    is_test = isinstance(node, pytest.Item)
    for kind, text in notices:
        summary.add(Notice(kind, text, node.nodeid if is_test else name))
    if failure_folder and is_test:
        for text in orphans.newly_found_in(failure_folder, node.session):
            summary.add(Notice("past_failure", text, ""))


def _running_nodes() -> Iterator[pytest.Item | pytest.Collector]:
    """What pytest is working on, innermost first. It has no public way to tell a library."""
    frames = sys._current_frames()
    for thread in (threading.get_ident(), threading.main_thread().ident or 0):
        frame: FrameType | None = frames.get(thread)
        while frame:
            if frame.f_globals.get("__name__") == "_pytest.runner":
                values = map(frame.f_locals.get, ("item", "collector"))
                yield from (v for v in values if isinstance(v, (pytest.Item, pytest.Collector)))
            frame = frame.f_back
