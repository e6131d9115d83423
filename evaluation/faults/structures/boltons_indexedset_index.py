"""IndexedSet.index still gives the old position after an earlier item was removed."""

SOURCE = "mahmoud/boltons#240"
REQUIRES = ["boltons==20.0.0"]
INPUTS = [("ops", "list", ("tuple", ("choice", ["add", "discard", "index"]), ("int", 0, 50)))]
WITNESS = ([("add", x) for x in range(10)] + [("discard", 0), ("index", 5)],)


def holds(ops):
    from boltons.setutils import IndexedSet

    items, model = IndexedSet(), []
    for op, x in ops:
        if op == "add":
            items.add(x)
            if x not in model:
                model.append(x)
        elif op == "discard":
            items.discard(x)
            if x in model:
                model.remove(x)
        elif x in model and items.index(x) != model.index(x):
            return False
    return list(items) == model
