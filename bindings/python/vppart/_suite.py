"""What pytest's plugin knows of the running test, if there is one."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _vppart_pytest.running_test import RunningTest


def running_test() -> "RunningTest | None":
    if "pytest" not in sys.modules:
        return None
    import _vppart_pytest

    return _vppart_pytest.current_test()
