"""Converting the Persian New Year's Day of some years gives the year before."""

SOURCE = "majiidd/persiantools#41"
REQUIRES = ["persiantools==4.0.0"]
# The whole Gregorian years that the Jalali type covers.
INPUTS = [("year", "int", 623, 9998), ("month", "int", 1, 12), ("day", "int", 1, 31)]
WITNESS = (2020, 3, 20)


def holds(year, month, day):
    import calendar
    import datetime

    from persiantools.jdatetime import JalaliDate

    if day > calendar.monthrange(year, month)[1]:
        return True
    date = datetime.date(year, month, day)
    try:
        before, after = JalaliDate(date - datetime.timedelta(days=1)), JalaliDate(date)
    except ValueError:  # a separate leap-year crash; only converted dates are judged
        return True
    return (before.year, before.month, before.day) < (after.year, after.month, after.day)
