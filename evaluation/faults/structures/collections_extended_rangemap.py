"""RangeMap.set leaves a range split in two when it ends inside another with the same value."""

SOURCE = "mlenzen/collections-extended#174"
REQUIRES = ["collections-extended==2.0.0"]
INPUTS = [
    (
        "ops",
        "list",
        ("tuple", ("choice", ["set", "empty"]), ("int", 0, 50), ("int", 0, 50), ("int", 0, 5)),
    )
]
WITNESS = ([("set", 2, 8, 1), ("set", 0, 4, 1)],)


def holds(ops):
    from itertools import groupby

    from collections_extended import RangeMap

    ranges, model = RangeMap(), [None] * 51
    for op, a, b, value in ops:
        start, stop = min(a, b), max(a, b) + 1
        if op == "set":
            ranges.set(value, start, stop)
        else:
            ranges.empty(start, stop)
        model[start:stop] = [value if op == "set" else None] * (stop - start)
    runs = [
        (list(xs), value)
        for value, xs in groupby(range(51), model.__getitem__)
        if value is not None
    ]
    return [(list(range(r.start, r.stop)), r.value) for r in ranges.ranges()] == runs
