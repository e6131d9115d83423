"""Adaptive random testing: chooses test inputs so that faults turn up in fewer tests.

Describe the inputs with functions such as `integer`, `text` and `list_of`, or with type hints. Then
`check` a property, make a test of it with `forall`, or draw tests from a `Generator`.

For pytest, which would otherwise warn if the package is imported before it: PYTEST_DONT_REWRITE
"""

from . import _native
from ._arrays import array_of
from ._axes import Axis, boolean, choice, flags, integer, log_real, real
from ._big_integers import big_integer
from ._check import check
from ._collections import binary, dict_of, list_of, set_of, text
from ._combinators import Draw, composite, just, one_of, optional, recursive, tuple_of
from ._errors import BadDataError, Error, FullError, InvalidArgumentError, TooManyRejectionsError
from ._feedback import feature, label, note, target
from ._forall import forall
from ._generator import Generator
from ._hints import from_type
from ._input import Input
from ._options import CheckOptions, Options
from ._outcome import assume
from ._patterns import matching
from ._picker import Picker
from ._programs import Program, command, program
from ._result import Extent, Failure, Result
from ._running import draw, rng
from ._selections import permutation, subset
from ._times import date as date
from ._times import date_time, duration, time_of_day

__version__: str = _native.to_str(_native.lib.vppart_version())

# It lacks `date`, with which `import *` would hide the class of that name from older programs.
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
    "array_of",
    "assume",
    "big_integer",
    "binary",
    "boolean",
    "check",
    "choice",
    "command",
    "composite",
    "date_time",
    "dict_of",
    "draw",
    "duration",
    "feature",
    "flags",
    "forall",
    "from_type",
    "integer",
    "just",
    "label",
    "list_of",
    "log_real",
    "matching",
    "note",
    "one_of",
    "optional",
    "permutation",
    "program",
    "real",
    "recursive",
    "rng",
    "set_of",
    "subset",
    "target",
    "text",
    "time_of_day",
    "tuple_of",
]
