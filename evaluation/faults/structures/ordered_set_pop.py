"""Popping any item but the last leaves stale positions, so later calls find or remove the wrong
item.
"""

SOURCE = "rspeer/ordered-set#83"
REQUIRES = ["ordered-set==4.1.0"]
INPUTS = [("ops", "list", ("tuple", ("choice", ["add", "discard", "pop"]), ("int", 0, 50)))]
WITNESS = ([("add", 1), ("add", 2), ("pop", 0)],)


def holds(ops):
    from ordered_set import OrderedSet

    items, model = OrderedSet(), []
    for op, x in ops:
        if op == "add":
            items.add(x)
            if x not in model:
                model.append(x)
        elif op == "discard":
            items.discard(x)
            if x in model:
                model.remove(x)
        elif x < len(model) and items.pop(x) != model.pop(x):
            return False
    return list(items) == model and all(items.index(x) == i for i, x in enumerate(model))
