"""Dates, times and durations. They come often at the edges of the calendar and of the clock.

Bounds are included, and None means the end of the type's range. Nothing has a time zone.
"""

import datetime as dt
from collections.abc import Callable
from typing import Any

from ._errors import InvalidArgumentError
from ._input import Drawn, Input, T
from ._native import lib

__tracebackhide__ = True

_EPOCH = dt.datetime(1970, 1, 1)
_DAY, _MICROSECOND = dt.timedelta(days=1), dt.timedelta(microseconds=1)
_LONGEST = (2**63 - 1) * _MICROSECOND


def date(name: str, lo: dt.date | None = None, hi: dt.date | None = None) -> Input[dt.date]:
    """Dates. A failure shrinks toward the start of 1970."""
    start = _EPOCH.date()
    bounds = (bound - start for bound in _bounds(name, dt.date, lo, hi))
    return _counts(name, lib.VPPART_TIME_MOMENT, _DAY, start.__add__, *bounds)


def date_time(
    name: str, lo: dt.datetime | None = None, hi: dt.datetime | None = None
) -> Input[dt.datetime]:
    """Dates with times, to the microsecond."""
    bounds = (bound - _EPOCH for bound in _bounds(name, dt.datetime, lo, hi))
    return _counts(name, lib.VPPART_TIME_MOMENT, _MICROSECOND, _EPOCH.__add__, *bounds)


def time_of_day(name: str, lo: dt.time | None = None, hi: dt.time | None = None) -> Input[dt.time]:
    """Times of day, to the microsecond."""
    bounds = (
        dt.datetime.combine(_EPOCH, bound) - _EPOCH for bound in _bounds(name, dt.time, lo, hi)
    )
    return _counts(
        name, lib.VPPART_TIME_OF_DAY, _MICROSECOND, lambda since: (_EPOCH + since).time(), *bounds
    )


def duration(
    name: str, lo: dt.timedelta | None = None, hi: dt.timedelta | None = None
) -> Input[dt.timedelta]:
    """Durations of either sign, of up to 2**63 - 1 microseconds."""
    least, most = _bounds(
        name, dt.timedelta, -_LONGEST if lo is None else lo, _LONGEST if hi is None else hi
    )
    if least < -_LONGEST or most > _LONGEST:
        raise InvalidArgumentError(f"a bound of input {name!r} is over 2**63 - 1 microseconds")
    return _counts(name, lib.VPPART_TIME_DURATION, _MICROSECOND, lambda since: since, least, most)


def _bounds(name: str, kind: Any, lo: Any, hi: Any) -> tuple[Any, Any]:
    lo, hi = kind.min if lo is None else lo, kind.max if hi is None else hi
    for bound in (lo, hi):
        if not isinstance(bound, kind) or (kind is dt.date and isinstance(bound, dt.datetime)):
            raise TypeError(f"the bound {bound!r} of input {name!r} is not a {kind.__name__}")
        if getattr(bound, "tzinfo", None) is not None:
            raise InvalidArgumentError(
                f"the bound {bound} of input {name!r} has a time zone; add one with .map"
            )
    if lo > hi:
        raise InvalidArgumentError(f"input {name!r} is [{lo}, {hi}], which is empty")
    return lo, hi


def _counts(
    name: str,
    kind: int,
    unit: dt.timedelta,
    value_of: Callable[[dt.timedelta], T],
    lo: dt.timedelta,
    hi: dt.timedelta,
) -> Input[T]:
    arguments = kind, unit // _MICROSECOND * 1000, lo // unit, hi // unit
    return Drawn(name, lambda case: value_of(lib.vppart_draw_time(case, *arguments) * unit))
