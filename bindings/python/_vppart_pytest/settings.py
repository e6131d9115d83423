"""Options for every property of a suite, from pyproject.toml and the command line."""

from __future__ import annotations

import tomllib
from typing import Any

import pytest

_NAMES = (
    "announce",
    "corpus",
    "failure_folder",
    "isolation",
    "max_discard_ratio",
    "max_failures",
    "max_seconds",
    "max_shrink_calls",
    "max_shrink_seconds",
    "max_tests",
    "repeatable",
    "seed",
    "strategy",
    "workers",
)
_PATHS = ("corpus", "failure_folder")


def add_options(parser: pytest.Parser) -> None:
    group = parser.getgroup("vppart")
    group.addoption(
        "--vppart",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="an option for every property that does not set it, such as max_tests=100",
    )
    group.addoption(
        "--vppart-labels", action="store_true", help="show the labels of each property's tests"
    )


def read(config: pytest.Config) -> dict[str, Any]:
    """The command line wins. A path is relative to where it was written."""
    file = config.rootpath / "pyproject.toml"
    settings = _checked(
        _table_in(file.read_bytes()) if file.is_file() else {}, f"[tool.vppart] in {file}"
    )
    settings |= {name: config.rootpath / str(settings[name]) for name in _PATHS if name in settings}
    pairs = (option.partition("=") for option in config.getoption("vppart", []))
    given = _checked({name: _value_of(text) for name, _, text in pairs}, "--vppart")
    given |= {
        name: config.invocation_params.dir / str(given[name]) for name in _PATHS if name in given
    }
    return settings | given


def _table_in(text: bytes) -> Any:
    # A suite that has no settings for vppart is not held to anything.
    if b"vppart" not in text:
        return {}
    try:
        return tomllib.loads(text.decode("utf-8-sig")).get("tool", {}).get("vppart", {})
    except ValueError as error:
        raise pytest.UsageError(f"pyproject.toml cannot be read: {error}") from None


def _value_of(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text


def _checked(settings: Any, source: str) -> dict[str, Any]:
    if not isinstance(settings, dict):
        raise pytest.UsageError(f"{source} is not a table")
    named = {name.replace("-", "_"): value for name, value in settings.items()}
    for name, value in named.items():
        if name not in _NAMES:
            raise pytest.UsageError(
                f"{source} has the unknown setting {name!r}; the settings are {', '.join(_NAMES)}"
            )
        if value == "":
            raise pytest.UsageError(f"{source} has no value for {name}")
    return named
