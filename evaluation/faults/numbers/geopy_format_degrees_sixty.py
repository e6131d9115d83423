"""format_degrees() can print sixty arcseconds instead of carrying into the minutes."""

SOURCE = "geopy/geopy#607"
REQUIRES = ["geopy==2.4.1"]
INPUTS = [("degrees", "int", -179, 179), ("minutes", "int", 0, 59), ("seconds", "int", 0, 59)]
WITNESS = (-13, 19, 0)


def holds(degrees, minutes, seconds):
    from geopy.format import format_degrees
    from geopy.point import Point

    text = format_degrees(Point.parse_degrees(str(degrees), str(minutes), str(seconds)))
    _, got_minutes, got_seconds = text.split()
    return float(got_minutes[:-1]) < 60 and float(got_seconds[:-1]) < 60
