"""A property as a test of pytest or unittest."""

import functools
import inspect
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Unpack, overload

from ._check import run
from ._config import Config
from ._errors import InvalidArgumentError
from ._hints import inputs_of
from ._input import Input
from ._labels import label_of
from ._lease import Discard
from ._naming import name_of, names_of, parameters_of_test
from ._native import blaming
from ._notes import add_note
from ._options import RunOptions
from ._outcome import current_judge, refuse_unrun
from ._parameter_sets import run_with_own_files
from ._running import DRAWING_ADVICE, seems_to_draw
from ._signatures import signature_of
from ._suite import running_test

Property = Callable[..., object]


@overload
def forall(function: Property, /) -> Callable[..., None]: ...
@overload
def forall(
    *inputs: Input, name: str | None = None, **options: Unpack[RunOptions]
) -> Callable[[Property], Callable[..., None]]: ...
def forall(
    *inputs: Any, name: str | None = None, **options: Unpack[RunOptions]
) -> Callable[..., Any]:
    """Makes a test that checks the decorated function as a property.

    Each input supplies the parameter of its name. Without inputs, they are inferred from the type
    hints. The other parameters are left to the caller, so pytest fills them with fixtures, once
    for all tests. An `async def` runs in a new event loop each time. A failure raises what the
    function raised on the shrunk input, with the report as a note. Called with a value for every
    input, the test runs once, on those.
    """
    if len(inputs) == 1 and callable(inputs[0]) and not isinstance(inputs[0], type):
        return forall(name=name, **options)(inputs[0])
    Config(inputs, options, RunOptions.__optional_keys__)  # Refuses mistakes at once.
    counts = Counter(input.name for input in inputs)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise InvalidArgumentError(f"two axes or other inputs are named {repeated[0]!r}")

    def decorate(function: Property) -> Callable[..., None]:
        always = inputs or _inferred(function)
        plain = _in_event_loop(function) if inspect.iscoroutinefunction(function) else function
        callee = plain if options.get("executor") is None else _picklable(plain)
        made_for = parameters_of_test()

        @functools.wraps(function)
        def test(*arguments: Any, **fixtures: Any) -> None:
            __tracebackhide__ = True
            item = running_test()
            item = item if item and item.is_of(test) else None
            fixtures = item.without_absent(fixtures) if item else fixtures
            supplied = inputs or _with_unfilled(always, function, arguments, fixtures)
            names = [input.name for input in supplied]
            if _gives_inputs(function, names, arguments, fixtures):
                return _run_once(plain, arguments, fixtures)
            property = functools.partial(_call, callee, arguments, fixtures, names)
            titles = names_of(function, *arguments[:1]) if name is None else (name,)
            run_with = functools.partial(run, property, supplied, titles, in_framework=True)
            # A test that is made within a running test has options for that set alone.
            is_shared = made_for != parameters_of_test()
            result = run_with_own_files(
                run_with,
                item.with_cache(options) if item else options,
                is_named=name is not None,
                is_shared=is_shared,
            )
            if result.passed:
                return item.forget_failures() if item else None
            message = result.message + (item.shared_fixtures_warning(fixtures) if item else "")
            if result.exception is None:
                raise AssertionError(message.rstrip())
            add_note(result.exception, message.rstrip())
            raise result.exception

        signature = _without([input.name for input in always], function)
        test.__dict__.update(
            __signature__=signature, _vppart_property=callee, _vppart_infers=not inputs
        )
        return test

    return decorate


def _gives_inputs(
    function: Property, names: Sequence[str], arguments: Sequence[Any], keywords: dict[str, Any]
) -> bool:
    """Whether a call has a value for every input. One that cannot be made is a TypeError."""
    __tracebackhide__ = True
    parameters = signature_of(function).parameters.values()
    by_position = [each.name for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    given = {*by_position[: len(arguments)], *keywords}
    missing = [name for name in names if name not in given]
    if 0 < len(missing) < len(names):
        raise TypeError(
            f"{name_of(function)} was given values for some of its inputs, but none for "
            f"{', '.join(missing)}; give all to run it once, or none to search"
        )
    # Or else the mistake would be shrunk and reported as a fault in the code under test.
    with blaming(f"{name_of(function)} cannot take this call"):
        outermost = signature_of(function, follow_wrapped=False)
        outermost.bind(*arguments, **keywords, **dict.fromkeys(missing))
    return bool(names) and not missing


def _run_once(function: Property, arguments: Sequence[Any], keywords: dict[str, Any]) -> None:
    __tracebackhide__ = True
    try:
        returned = function(*arguments, **keywords)
    except Discard:
        if current_judge.get() is not None:
            raise
        raise InvalidArgumentError("the values that were given fail an assumption") from None
    refuse_unrun(returned, "the property")
    if returned is not None and not returned:
        raise AssertionError(f"{name_of(function)} returned {label_of(returned)}")


def _call(
    function: Property, first: Sequence[Any], others: Any, names: Sequence[str], *values: Any
) -> object:
    __tracebackhide__ = True
    return function(*first, **others, **dict(zip(names, values, strict=True)))


def _picklable(function: Property) -> Property:
    """Pickle finds a function by its name, which the test has taken. This has one within that."""

    def property(*arguments: Any, **keywords: Any) -> object:
        __tracebackhide__ = True
        return function(*arguments, **keywords)

    property.__module__ = function.__module__
    property.__qualname__ = f"{getattr(function, '__qualname__', '')}._vppart_property"
    return property


def _inferred(function: Property) -> Sequence[Input]:
    inputs, errors = inputs_of(function, is_needed=False)
    if not inputs:
        inputs, errors = inputs_of(function)
    if not inputs and not seems_to_draw(function):
        reasons = "".join(f"; {error}" for error in errors)
        raise TypeError(
            f"{name_of(function)} is not an axis, and has no parameter whose input can be inferred"
            f"{reasons}. {DRAWING_ADVICE}"
        )
    return inputs


def _with_unfilled(
    inputs: Sequence[Input], function: Property, arguments: Sequence[Any], keywords: dict[str, Any]
) -> Sequence[Input]:
    """Adds an inferred input for each parameter that was left to a fixture and has got none."""
    __tracebackhide__ = True
    parameters = signature_of(function).parameters
    given = {*[*parameters][: len(arguments)], *keywords}
    filled = given | {input.name for input in inputs}
    # A decorator, such as mock's `patch`, may yet fill any parameter.
    if hasattr(function, "__wrapped__") or filled >= {*parameters}:
        return inputs
    more, errors = inputs_of(function, among={*parameters} - filled)
    if errors:
        raise TypeError(
            f"{name_of(function)} was given no fixture or value for a parameter, and {errors[0]}"
        )
    places = {name: place for place, name in enumerate(parameters)}
    return sorted([*inputs, *more], key=lambda input: places[input.name])


def _in_event_loop(function: Callable[..., Any]) -> Property:
    @functools.wraps(function)
    def property(*arguments: Any, **keywords: Any) -> object:
        __tracebackhide__ = True
        import asyncio  # Most suites need none of it.

        return asyncio.run(function(*arguments, **keywords))

    return property


def _without(names: list[str], function: Property) -> inspect.Signature:
    """The function's signature, less the parameters that the inputs supply."""
    signature = signature_of(function)
    try:
        signature.bind_partial(**dict.fromkeys(names))
    except TypeError as error:
        raise TypeError(f"{name_of(function)} needs a parameter for each axis: {error}") from None
    others = [parameter for name, parameter in signature.parameters.items() if name not in names]
    return signature.replace(parameters=others)
