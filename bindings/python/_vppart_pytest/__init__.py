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

from . import settings
from .orphans import Orphans
from .running_test import RunningTest, leave_out_missing_fixtures
from .summary import Notice, Summary

_SESSION = "vppart-session"


class _Session:
    """It is kept as a plugin, since a pytest before 7 has no stash and loads this module too."""

    def __init__(self, config: pytest.Config) -> None:
        self.summary, self.orphans = Summary(config), Orphans()
        self.settings = settings.read(config)


def pytest_addoption(parser: pytest.Parser) -> None:
    settings.add_options(parser)


def pytest_configure(config: pytest.Config) -> None:
    session = _Session(config)
    config.pluginmanager.register(session, _SESSION)
    config.pluginmanager.register(session.summary, "vppart-summary")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    leave_out_missing_fixtures(item)


def current_test() -> RunningTest | None:
    """None outside a test, and after `-p no:vppart`."""
    item = next(_running_nodes(), None)
    if not isinstance(item, pytest.Item) or not (session := _session_of(item)):
        return None
    return RunningTest(item, session.settings, session.summary)


def hear_of_run(name: str, notices: list[tuple[str, str]], failure_folder: Path | None) -> None:
    """Takes the kind and the text of each notice of a property, if a session is running it."""
    node = next(_running_nodes(), None)
    if node is None or not (session := _session_of(node)):
        return
    is_test = isinstance(node, pytest.Item)
    for kind, text in notices:
        session.summary.add(Notice(kind, text, node.nodeid if is_test else name))
    if failure_folder and is_test:
        for text in session.orphans.newly_found_in(failure_folder, node.session):
            session.summary.add(Notice("past_failure", text, ""))


def _session_of(node: pytest.Item | pytest.Collector) -> _Session | None:
    plugins, this = node.config.pluginmanager, sys.modules[__name__]
    # For a session that loads no plugins by itself. After `-p no:vppart` this does nothing.
    if not plugins.is_registered(this) and not plugins.has_plugin("vppart"):
        plugins.register(this, "vppart")
    session = plugins.get_plugin(_SESSION)
    return session if isinstance(session, _Session) else None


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
