"""parse() mixes up the fields of an ISO timestamp whose early year equals another field."""

SOURCE = "dateutil/dateutil#387"
REQUIRES = ["python-dateutil==2.6.0"]
INPUTS = [
    ("year", "int", 1, 9999),
    ("month", "int", 1, 12),
    ("day", "int", 1, 31),
    ("hour", "int", 0, 23),
    ("minute", "int", 0, 59),
    ("second", "int", 0, 59),
]
WITNESS = (5, 1, 1, 0, 0, 5)


def holds(year, month, day, hour, minute, second):
    import calendar
    import datetime

    from dateutil import parser

    if day > calendar.monthrange(year, month)[1]:
        return True
    moment = datetime.datetime(year, month, day, hour, minute, second)
    return parser.parse(moment.isoformat(), ignoretz=True) == moment
