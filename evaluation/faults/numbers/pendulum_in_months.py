"""in_months() counts a month that has not yet been completed."""

SOURCE = "python-pendulum/pendulum#606"
REQUIRES = ["pendulum==3.0.0"]
INPUTS = [
    ("y1", "int", 1, 9999),
    ("m1", "int", 1, 12),
    ("d1", "int", 1, 31),
    ("y2", "int", 1, 9999),
    ("m2", "int", 1, 12),
    ("d2", "int", 1, 31),
]
WITNESS = (2022, 4, 2, 2023, 4, 1)


def holds(y1, m1, d1, y2, m2, d2):
    import calendar

    import pendulum

    if d1 > calendar.monthrange(y1, m1)[1] or d2 > calendar.monthrange(y2, m2)[1]:
        return True
    start, end = sorted([pendulum.date(y1, m1, d1), pendulum.date(y2, m2, d2)])
    return start.add(months=(end - start).in_months()) <= end
