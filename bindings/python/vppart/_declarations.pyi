# The module itself is made from vppart.h by build_hook.py.
from typing import Any

ffi: Any
