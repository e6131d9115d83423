"""Testing a property: its inputs, and where its tests are to run."""

import inspect
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, Unpack

from ._config import Config
from ._constants import constants_of
from ._errors import InvalidArgumentError
from ._hints import inputs_of
from ._input import Input, require_parameters
from ._naming import names_of
from ._native import blaming, ffi, lib, require, to_bytes
from ._notices import NO_ISOLATION, Audience
from ._options import RunOptions, add_constants
from ._outcome import defer_to_current_judge
from ._parameter_sets import run_with_own_files
from ._result import Result
from ._run import Run, one_at_a_time
from ._running import DRAWING_ADVICE, LATE_INPUT, seems_to_draw
from ._signatures import signature_of
from ._subtests import divert_subtests
from ._suite import running_test

__tracebackhide__ = True


def check(
    property: Callable[..., object],
    /,
    *inputs: Input,
    name: str | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Tests a property, and shrinks and explains its first failure.

    The property takes a value for each input, in order; without inputs, they are inferred from its
    type hints. It fails by raising, or by returning anything false other than None. `name` tells
    its replay lines and past failures from others'. By default it is made of the file, the function
    and, under pytest, the test's parameters.

    A failing subtest fails the property. A skip ends the run as skipped, but once a test has failed
    it only discards its input. Ctrl-C or an alarm ends the run at once, and the exception then has
    the seed, the running input and any failure so far. An `async` property needs `forall`.
    """
    if not callable(property):
        raise TypeError(f"{property!r} is not a function; the property comes before the axes")
    names = names_of(property) if name is None else (name,)
    if not inputs:
        property, inputs = _with_inferred_inputs(property)
    # Or else the mistake would be shrunk and reported as a fault in the code under test.
    rule = f"the property must take one value for each of {len(inputs)} axes or other inputs"
    require_parameters(property, len(inputs), rule)
    if not inputs and not seems_to_draw(property):
        raise InvalidArgumentError(
            f"the number of axes is 0; it must be from 1 to 1024. {DRAWING_ADVICE}"
        )
    run_with = partial(run, property, inputs, names)
    return run_with_own_files(run_with, options, is_named=name is not None, is_shared=False)


def run(
    property: Callable[..., object],
    inputs: Sequence[Input],
    names: Sequence[str],
    options: RunOptions,
    *,
    in_framework: bool = False,
) -> Result:
    """`names` are the property's own, and then those that it used to have.

    Without `inputs`, the property is to draw all that it needs.
    """
    if test := running_test():
        options = test.with_settings(options)
    config = Config(inputs, options, RunOptions.__optional_keys__)
    if not inputs:
        require(lib.vppart_config_add_input(config.handle, LATE_INPUT))
    if options.get("constants") is None:
        code = [function for input in inputs for function in input._code_under_test]
        add_constants(config.handle, constants_of(property, *code))
    with blaming("name"):
        name, *former_names = map(to_bytes, names)
    for former in former_names:
        require(lib.vppart_config_add_former_name(config.handle, former))
    audience = Audience(name, options.get("failure_folder"))
    try:
        result = _run_where_asked(config, name, property, options, audience, in_framework)
    except BaseException:
        audience.tell_of_no_report()
        raise
    if test:
        test.hear_of_labels(result.labels, result.tests)
    return result


def _run_where_asked(
    config: Config,
    name: bytes,
    property: Callable[..., object],
    options: RunOptions,
    audience: Audience,
    in_framework: bool,
) -> Result:
    """On this thread, on others, in child processes or on an executor."""
    executor, workers = options.get("executor"), options.get("workers")
    seconds = ffi.new("double *")
    require(lib.vppart_config_isolation_in_force(config.handle, seconds))
    isolation = seconds[0] or None
    # Tests that were to have a process each must not come to share one at the same time.
    has_lost_isolation = isolation is None and bool(options.get("isolation"))

    with ExitStack() as stack:
        if has_lost_isolation or (executor is None and isolation is None and workers in (None, 1)):
            require(lib.vppart_config_set_isolation(config.handle, 0))
            notices = [NO_ISOLATION] if has_lost_isolation else []
            serial = Run(config, name, audience, has_workers=False, notices=notices)
            divert_subtests(serial.judge.defer, until=stack)
            return serial.finish(one_at_a_time, property, in_framework)

        # Most runs need none of these, nor the modules that they import.
        from . import _isolation, _threads, _workers

        divert_subtests(defer_to_current_judge, until=stack)
        if executor is None and isolation is not None:
            return _isolation.check(config, name, property, audience)
        # From here on, it is each task that isolates its test.
        require(lib.vppart_config_set_isolation(config.handle, 0))
        workers = workers or _workers.size_of(executor)
        require(lib.vppart_config_set_workers(config.handle, workers))
        executor = executor or stack.enter_context(_threads.Threads(workers))
        work = _workers.Work(executor, property, isolation)
        parallel = Run(config, name, audience, has_workers=True)
        return parallel.finish(_workers.run_tests, work, in_framework)


def _call_by_name(
    function: Callable[..., object], names: Sequence[str], first: int, /, *values: Any
) -> object:
    """The `first` values go by position, and the rest by `names`."""
    return function(*values[:first], **dict(zip(names, values[first:], strict=True)))


def _with_inferred_inputs(
    property: Callable[..., object],
) -> tuple[Callable[..., object], tuple[Input, ...]]:
    inputs, errors = inputs_of(property)
    if errors:
        raise TypeError(f"check was given no axes or other inputs, and {errors[0]}")
    parameters = signature_of(property).parameters
    names = [i.name for i in inputs if parameters[i.name].kind is inspect.Parameter.KEYWORD_ONLY]
    if names:
        property = partial(_call_by_name, property, names, len(inputs) - len(names))
    return property, tuple(inputs)
