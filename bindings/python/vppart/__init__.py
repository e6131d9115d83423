"""Adaptive random testing: chooses test inputs so that faults turn up in fewer tests.

Describe the inputs with functions such as `integer`, `text` and `list_of`, or with type hints. Then
`check` a property, make a test of it with `forall`, or draw tests from a `Generator`.

For pytest, which would otherwise warn if the package is imported before it: PYTEST_DONT_REWRITE
"""

from . import _native
from ._axes import Axis, boolean, choice, flags, integer, log_real, real
from ._check import check
from ._collections import binary, dict_of, list_of, text
from ._combinators import Draw, composite, one_of, optional, recursive, tuple_of
from ._errors import BadDataError, Error, FullError, InvalidArgumentError, TooManyRejectionsError
from ._feedback import feature, label, target
from ._forall import forall
from ._generator import Generator
from ._hints import from_type
from ._input import Input
from ._options import CheckOptions, Options
from ._outcome import assume
from ._picker import Picker
from ._programs import Program, command, program
from ._result import Extent, Failure, Result

__version__: str = _native.to_str(_native.lib.vppart_version())

__all__ = [
    "Axis",
    "BadDataError",
    "CheckOptions",
    "Draw",
    "Error",
    "Extent",
    "Failure",
    "FullError",
    "Generator",
    "Input",
    "InvalidArgumentError",
    "Options",
    "Picker",
    "Program",
    "Result",
    "TooManyRejectionsError",
    "assume",
    "binary",
    "boolean",
    "check",
    "choice",
    "command",
    "composite",
    "dict_of",
    "feature",
    "flags",
    "forall",
    "from_type",
    "integer",
    "label",
    "list_of",
    "log_real",
    "one_of",
    "optional",
    "program",
    "real",
    "recursive",
    "target",
    "text",
    "tuple_of",
]
