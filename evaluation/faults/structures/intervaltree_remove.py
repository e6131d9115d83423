"""Removing an interval can leave the tree malformed, so that intervals still in it are
not found.
"""

SOURCE = "chaimleib/intervaltree#41"
REQUIRES = ["intervaltree==2.1.0", "sortedcontainers==2.4.0"]
INPUTS = [("ops", "list", ("tuple", ("choice", ["add", "remove"]), ("int", 0, 50), ("int", 0, 50)))]
WITNESS = (
    [
        ("add", 15, 17),
        ("add", 23, 24),
        ("add", 11, 11),
        ("add", 32, 50),
        ("add", 33, 33),
        ("add", 16, 20),
        ("add", 4, 6),
        ("remove", 1, 0),
    ],
)


def holds(ops):
    import collections
    import collections.abc

    collections.MutableSet = collections.abc.MutableSet  # this release predates Python 3.10
    from intervaltree import IntervalTree

    tree, model = IntervalTree(), []
    for op, a, b in ops:
        span = (min(a, b), max(a, b) + 1)
        if op == "add" and span not in model:
            tree.addi(*span)
            model.append(span)
        elif op == "remove" and model:
            tree.removei(*model.pop(a % len(model)))
    return all(
        {(i.begin, i.end) for i in tree[x]} == {s for s in model if s[0] <= x < s[1]}
        for x in range(51)
    )
