"""dumps raises on an object that has the empty string as a key."""

SOURCE = "dpranke/pyjson5#38"
REQUIRES = ["json5==0.9.3"]
INPUTS = [("value", "json")]
WITNESS = ({"": 1},)


def holds(value):
    import json5

    return isinstance(json5.dumps(value), str)
