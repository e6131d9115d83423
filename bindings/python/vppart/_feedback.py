"""What a property may say of a test, beside whether it passed."""

from collections.abc import Iterable

from ._input import Case
from ._native import lib, shown_bytes
from ._outcome import current_judge
from ._remarks import Feature, Feedback, Notice, Step
from ._steps import add_note

__tracebackhide__ = True


def target(score: float) -> None:
    """Says how near the test came to failing: higher is nearer. The search climbs it.

    Of several calls the highest counts, and NaN does not. Outside a property it does nothing.
    """
    _add(_real(score, "score"))


def feature(name: str, value: float = 0.0) -> None:
    """Reports something that the test did, such as an output of a simulation or a state reached.

    The search spreads its tests over the values of each name. Outside a property it does nothing.
    """
    if not isinstance(name, str):
        raise TypeError(f"the name {name!r} of a feature is not a string")
    _add(Feature(shown_bytes(name), _real(value, "feature")))


def _real(number: float, what: str) -> float:
    if not hasattr(number, "__float__") or isinstance(number, str | bytes):
        raise TypeError(f"the {what} {number!r} is not a number")
    try:
        return float(number)
    except OverflowError:
        return float("inf" if number > 0 else "-inf")


def label(text: str) -> None:
    """Labels the test. The report says what share of the tests had each label.

    Outside a property it does nothing.
    """
    if not isinstance(text, str):
        raise TypeError(f"the label {text!r} is not a string")
    _add(shown_bytes(text))


def note(text: object) -> None:
    """Adds a line that the report shows if this test is the shrunk failure.

    Outside a property it does nothing.
    """
    judge, line = current_judge.get(), shown_bytes(str(text))
    if judge and (lease := judge.own_lease()):
        with lease as case:
            add_note(case, line)
    else:
        _add(Step(add_note, (line,)))


def _add(item: Feedback) -> None:
    if judge := current_judge.get():
        judge.feedback.append(item)


def give_feedback(case: Case, feedback: Iterable[Feedback]) -> None:
    for item in feedback:
        if isinstance(item, bytes):
            lib.vppart_case_label(case, item)
        elif isinstance(item, Step):
            item.function(case, *item.arguments)
        elif isinstance(item, Feature):
            lib.vppart_case_feature(case, *item)
        elif isinstance(item, Notice):
            lib.vppart_case_notice(case, item.text)
        else:
            lib.vppart_case_target(case, item)
