import os

import pytest

pytest_plugins = ["pytester"]


@pytest.fixture(autouse=True)
def _no_overrides(monkeypatch):
    for name in [name for name in os.environ if name.startswith("VPPART_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def no_autoload(monkeypatch):
    """The installed plugins add seconds to each session that `pytester` starts."""
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
