"""A date in the first century comes back from an e-mail header in the twentieth or later."""

SOURCE = "python/cpython#126845"
REQUIRES = []
INPUTS = [
    ("year", "int", 1, 9999),
    ("month", "int", 1, 12),
    ("day", "int", 1, 31),
    ("hour", "int", 0, 23),
    ("minute", "int", 0, 59),
    ("second", "int", 0, 59),
]
WITNESS = (1, 1, 1, 0, 0, 0)


def holds(year, month, day, hour, minute, second):
    import calendar
    import datetime
    from email import utils

    if day > calendar.monthrange(year, month)[1]:
        return True
    moment = datetime.datetime(year, month, day, hour, minute, second, tzinfo=datetime.UTC)
    return utils.parsedate_to_datetime(utils.format_datetime(moment)) == moment
