"""Setting or deleting a range of an IntervalDict skips some of the entries that it overlaps."""

SOURCE = "AlexandreDecan/portion#36"
REQUIRES = ["portion==2.1.0", "sortedcontainers==2.2.2"]
INPUTS = [
    (
        "ops",
        "list",
        ("tuple", ("choice", ["set", "delete"]), ("int", 0, 50), ("int", 0, 50), ("int", 0, 5)),
    )
]
WITNESS = ([("set", 0, 1, 0), ("set", 3, 4, 1), ("delete", 0, 9, 0)],)


def holds(ops):
    import portion as P

    ranges, model = P.IntervalDict(), {}
    for op, a, b, value in ops:
        start, stop = min(a, b), max(a, b) + 1
        if op == "set":
            ranges[P.closedopen(start, stop)] = value
            model.update(dict.fromkeys(range(start, stop), value))
        else:
            del ranges[P.closedopen(start, stop)]
            model = {x: v for x, v in model.items() if not start <= x < stop}
    return all(ranges.get(x) == model.get(x) for x in range(52))
