"""The last given weekday of a month is a week early when it is the month's final day."""

SOURCE = "fitnr/convertdate#21"
REQUIRES = ["convertdate==2.1.3"]
INPUTS = [
    ("n", "int", 0, 5),
    ("weekday", "int", 0, 6),
    ("month", "int", 1, 12),
    ("year", "int", 1, 9999),
]
WITNESS = (0, 0, 5, 2021)


def holds(n, weekday, month, year):
    import calendar

    from convertdate import utils

    days = [week[weekday] for week in calendar.monthcalendar(year, month) if week[weekday]]
    if n > len(days):
        return True
    return utils.nth_day_of_month(n, weekday, month, year) == (
        year,
        month,
        days[n - 1],
    )  # n = 0 is the last
