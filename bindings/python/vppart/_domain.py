"""All the inputs of a test, and how a test passes between Python and the library."""

import struct
from collections.abc import Sequence
from typing import Any

from ._axes import Axis
from ._errors import InvalidArgumentError
from ._input import Case, Input
from ._lease import Discard
from ._native import SIZE_POINTER, ffi, lib, require, shown_bytes, to_bytes
from ._outcome import Test
from ._printer import shown, shown_or_dots
from ._steps import show

__tracebackhide__ = True

_STRUCT_CODES = {"real": "d", "i64": "q", "u64": "Q"}


class Domain:
    """The library gives the values of the axes all at once. The other inputs are drawn."""

    def __init__(self, inputs: Sequence[Input], examples: Sequence[Test] = ()) -> None:
        for input in inputs:
            if not isinstance(input, Input):
                raise TypeError(
                    f"{input!r} is not an axis or another input, such as vppart.real('x', 0, 1)"
                )
        self.inputs = tuple(inputs)
        self.axes = axes = tuple(input for input in inputs if isinstance(input, Axis))
        self.codes = "".join(_STRUCT_CODES[axis._member] for axis in axes)
        self.too_wide_for_floats = [axis.name for axis in axes if not axis._fits_float]
        self._layout = struct.Struct(self.codes)
        self.conversions = tuple(
            (index, convert) for index, axis in enumerate(axes) if (convert := axis._from_number)
        )
        self._draws = [
            (index, input._draw)
            for index, input in enumerate(inputs)
            if not isinstance(input, Axis)
        ]
        self.has_draws = bool(self._draws)
        self._examples = examples
        self.needs_case = self.has_draws or bool(examples)
        """Whether a test is more than the values of its axes."""

    def add_to(self, config: Any) -> None:
        axes = 0
        for input in self.inputs:
            if isinstance(input, Axis):
                input._add_to(config, axes)
                axes += 1
            else:
                require(lib.vppart_config_add_input(config, to_bytes(input.name)))
        for _ in self._examples:
            require(lib.vppart_config_add_supplied_example(config))

    def draw(self, case: Case) -> Test | None:
        """The test of a case, or None if it need not run. It raises what drawing code raises."""
        if self._examples and lib.vppart_case_supplied_example(
            case, number := ffi.new(SIZE_POINTER)
        ):
            return self._example(case, number[0])
        if not self.has_draws:
            return self.decode(lib.vppart_case_values(case))
        test = [*self.decode(lib.vppart_case_values(case))] if self.axes else []
        wants_text = lib.vppart_case_wants_text(case)
        for index, draw in self._draws:
            try:
                value = draw(case)
            except Discard:
                return None
            # Now, before the property can change it.
            is_shown = wants_text and lib.vppart_case_is_valid(case)
            text = shown(value) if is_shown else ffi.NULL
            if not lib.vppart_case_end_input(case, text):
                return None
            test.insert(index, value)
        return tuple(test)

    def _example(self, case: Case, number: int) -> Test:
        test: Test = _fresh(self._examples[number])
        for input, value in zip(self.inputs, test, strict=True):
            show(case, shown_bytes(input.name), shown_or_dots(value))
        return test

    def new_values(self) -> Any:
        return ffi.new("vppart_value[]", len(self.axes))

    def decode(self, values: Any) -> Test:
        """The values of the axes."""
        numbers = self._layout.unpack(ffi.buffer(values, self._layout.size))
        if not self.conversions:
            return numbers
        test = list(numbers)
        for index, convert in self.conversions:
            test[index] = convert(test[index])
        return tuple(test)

    def encode(self, test: Test) -> Any:
        if len(test) != len(self.axes):
            raise InvalidArgumentError(f"{test!r} must have {len(self.axes)} values, one an axis")
        values = self.new_values()
        for axis, value, out in zip(self.axes, test, values, strict=True):
            axis._encode(value, out)
        return values


def examples_for(inputs: Sequence[Input], given: object) -> list[Test]:
    """The option `examples`, checked against the inputs unless they are yet to be inferred."""
    if given is None:
        return []
    if not isinstance(given, list | tuple):
        raise TypeError(f"examples={given!r} is not a list of tuples")
    for example in given:
        if not isinstance(example, tuple | list) or (inputs and len(example) != len(inputs)):
            raise TypeError(
                f"the example {example!r} must be a tuple with one value for each of "
                f"{len(inputs)} inputs"
            )
    return [tuple(example) for example in given]


def _fresh(value: Any) -> Any:
    """A copy of the built-in containers, since a property may change its input and is run again."""
    if type(value) in (list, tuple):
        return type(value)(map(_fresh, value))
    if type(value) is dict:
        return {key: _fresh(part) for key, part in value.items()}
    return value.copy() if type(value) in (set, bytearray) else value
