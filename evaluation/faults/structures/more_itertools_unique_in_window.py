"""unique_in_window does not move its window past repeated items, so it withholds items not seen
recently.
"""

SOURCE = "more-itertools/more-itertools#720"
REQUIRES = ["more-itertools==9.1.0"]
INPUTS = [("xs", "list", ("int", -1000, 1000)), ("n", "int", 1, 10)]
WITNESS = ([1, 2, 2, 2, 1], 2)


def holds(xs, n):
    from more_itertools import unique_in_window

    # An item that is absent from the n items before it must be yielded.
    due = [x for i, x in enumerate(xs) if x not in xs[max(0, i - n) : i]]
    yielded = unique_in_window(xs, n)
    return all(x in yielded for x in due)
