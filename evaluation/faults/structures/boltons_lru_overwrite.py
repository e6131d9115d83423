"""After a key of an LRU cache is overwritten, its items still show the old value."""

SOURCE = "mahmoud/boltons#348"
REQUIRES = ["boltons==23.0.0"]
INPUTS = [
    ("ops", "list", ("tuple", ("choice", ["set", "get", "pop"]), ("int", 0, 50), ("int", 0, 50))),
    ("size", "int", 1, 10),
]
WITNESS = ([("set", 1, 1), ("set", 1, 2)], 3)


def holds(ops, size):
    from boltons.cacheutils import LRU

    cache, model = LRU(max_size=size), {}
    for op, key, value in ops:
        if op == "set":
            cache[key] = value
            model.pop(key, None)
            model[key] = value
            if len(model) > size:
                del model[next(iter(model))]
        elif op == "get":
            if cache.get(key) != model.get(key):
                return False
            if key in model:
                model[key] = model.pop(key)
        elif cache.pop(key, None) != model.pop(key, None):
            return False
    return dict(cache.items()) == model
