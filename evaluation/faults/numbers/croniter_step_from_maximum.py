"""A start/step field whose start is the field's largest value fires all round the cycle."""

SOURCE = "pallets-eco/croniter#246"
REQUIRES = ["croniter==6.2.4"]
INPUTS = [
    ("first", "int", 0, 59),
    ("step", "int", 1, 59),
    ("hour", "int", 0, 23),
    ("minute", "int", 0, 59),
]
WITNESS = (59, 15, 0, 1)


def holds(first, step, hour, minute):
    import datetime

    from croniter import croniter

    start = datetime.datetime(2020, 6, 1, hour, minute)
    expected = start + datetime.timedelta(minutes=1)
    while expected.minute not in range(first, 60, step):
        expected += datetime.timedelta(minutes=1)
    return croniter(f"{first}/{step} * * * *", start).get_next(datetime.datetime) == expected
