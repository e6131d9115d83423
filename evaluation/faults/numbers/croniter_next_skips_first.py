"""get_next() with a stepped day field overshoots the first of March."""

SOURCE = "pallets-eco/croniter#1"
REQUIRES = ["croniter==6.0.0"]
# The years are those that a cron year field can name.
INPUTS = [
    ("year", "int", 1970, 2099),
    ("month", "int", 1, 12),
    ("day", "int", 1, 31),
    ("step", "int", 1, 31),
]
WITNESS = (2025, 2, 22, 10)


def holds(year, month, day, step):
    import calendar
    import datetime

    from croniter import croniter

    if day > calendar.monthrange(year, month)[1]:
        return True
    start = datetime.datetime(year, month, day)
    expected = start + datetime.timedelta(days=1)
    while (expected.day - 1) % step:
        expected += datetime.timedelta(days=1)
    return croniter(f"0 0 */{step} * *", start).get_next(datetime.datetime) == expected
