"""What a property may ask of the test that pytest is running."""

from __future__ import annotations

import hashlib
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pytest

from .summary import LABELS, Notice, Summary

_ABSENT = object()


def leave_out_missing_fixtures(item: pytest.Item) -> None:
    """So that `forall` may infer an input for each, or else say why it cannot."""
    function = getattr(item, "function", None)
    if (
        isinstance(item, pytest.Function)
        and getattr(function, "_vppart_infers", False)
        and not hasattr(getattr(function, "__wrapped__", None), "__wrapped__")
    ):
        for name in item._fixtureinfo.argnames:
            if name != "request" and _definition_of(item, name) is None:
                item.funcargs[name] = _ABSENT


def _definition_of(item: pytest.Item, name: str) -> Any:
    """The definition of a fixture, or None. pytest has no public way to ask."""
    definitions = getattr(getattr(item, "_fixtureinfo", None), "name2fixturedefs", {}).get(name)
    return definitions[-1] if definitions else None


class RunningTest:
    def __init__(self, item: pytest.Item, settings: Mapping[str, Any], summary: Summary) -> None:
        self._item, self._settings, self._summary = item, settings, summary
        self._cache: Path | None = None

    def is_of(self, function: object) -> bool:
        return getattr(self._item, "function", None) is function

    def with_settings(self, options: Any) -> Any:
        """A property's own options win."""
        return {
            **options,
            **{name: value for name, value in self._settings.items() if options.get(name) is None},
        }

    def with_cache(self, options: Any) -> Any:
        """Failures go to pytest's cache, unless they have a folder or the tests are fixed."""
        all_options, cache = self.with_settings(options), getattr(self._item.config, "cache", None)
        is_settled = any(
            all_options.get(name) is not None for name in ("failure_folder", "seed", "journal")
        ) or any(os.environ.get(f"VPPART_{name}") for name in ("FAILURE_FOLDER", "SEED", "REPLAY"))
        # The cache has no `mkdir` before pytest 7.
        if cache is None or not hasattr(cache, "mkdir") or is_settled:
            return options
        try:
            folder: Path = cache.mkdir("vppart")
        except OSError:
            return options
        self._cache = folder / hashlib.sha256(os.fsencode(self._item.nodeid)).hexdigest()[:16]
        return {**options, "failure_folder": self._cache}

    def forget_failures(self) -> None:
        """Deletes the test's failures from the cache, once they have passed."""
        if self._cache:
            shutil.rmtree(self._cache, ignore_errors=True)

    def without_absent(self, fixtures: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in fixtures.items() if value is not _ABSENT}

    def shared_fixtures_warning(self, names: Iterable[str]) -> str:
        """Names the fixtures that one would expect to be new for each input."""
        definitions = {name: _definition_of(self._item, name) for name in names}
        return "".join(
            f"All inputs shared the fixture {name!r}, which an earlier one may have changed.\n"
            for name, definition in definitions.items()
            if definition
            and definition.scope == "function"
            and definition.func.__name__ != "get_direct_param_fixture_func"
        )

    def hear_of_labels(self, labels: Mapping[str, int], tests: int) -> None:
        if labels and self._item.config.getoption("vppart_labels", False):
            lines = (
                f"  {count / max(tests, count):6.1%}  {label}" for label, count in labels.items()
            )
            self._summary.add(
                Notice(LABELS, "\n".join(lines), f"{self._item.nodeid}, {tests} tests")
            )
