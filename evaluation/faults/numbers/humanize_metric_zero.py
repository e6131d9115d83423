"""metric() raises a math domain error when the value is zero."""

SOURCE = "https://github.com/python-humanize/humanize/commit/b1ee687"
REQUIRES = ["humanize==4.3.0"]
INPUTS = [("x", "any_real"), ("unit", "choice", ["", "V", "Hz"])]
WITNESS = (0.0, "V")


def holds(x, unit):
    import humanize

    text = humanize.metric(x, unit)
    return text.endswith(unit) and any(c.isdigit() for c in text)
