"""format_size() can print a mantissa that has been rounded up to a whole next unit."""

SOURCE = "xolox/python-humanfriendly#82"
REQUIRES = ["humanfriendly==10.0"]
INPUTS = [("n", "int", 0, 2**63 - 1), ("keep_width", "bool"), ("binary", "bool")]
WITNESS = (999_999, False, False)


def holds(n, keep_width, binary):
    import humanfriendly

    text = humanfriendly.format_size(n, keep_width=keep_width, binary=binary)
    return float(text.split()[0]) < (1024 if binary else 1000)
