import os

import pytest

pytest_plugins = ["pytester"]


@pytest.fixture(autouse=True)
def _no_overrides(monkeypatch):
    for name in [name for name in os.environ if name.startswith("VPPART_")]:
        monkeypatch.delenv(name)
