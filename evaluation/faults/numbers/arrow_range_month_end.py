"""range() by months, quarters or years drifts off the starting day after a shorter month."""

SOURCE = "arrow-py/arrow changelog, 0.17.0 (CHANGELOG.rst)"
REQUIRES = ["arrow==0.16.0"]
# The count is bounded only to keep each call quick.
INPUTS = [
    ("year", "int", 1, 9999),
    ("month", "int", 1, 12),
    ("day", "int", 1, 31),
    ("frame", "choice", ["day", "week", "month", "quarter", "year"]),
    ("count", "int", 1, 24),
]
WITNESS = (2015, 1, 31, "month", 3)


def holds(year, month, day, frame, count):
    import calendar

    import arrow

    if day > calendar.monthrange(year, month)[1] or year + count > 9999:
        return True
    start = arrow.Arrow(year, month, day)
    expected = [start.shift(**{frame + "s": i}) for i in range(count)]
    return list(arrow.Arrow.range(frame, start, limit=count)) == expected
