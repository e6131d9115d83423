"""Keys holding comment marks or other syntax are written without quotes and do not read back."""

SOURCE = "hjson/hjson#44"
REQUIRES = ["hjson==1.5.4"]
INPUTS = [("d", "dict", ("text",), ("int", -1000, 1000))]
WITNESS = ({"#a": 1},)


def holds(d):
    import hjson

    return dict(hjson.loads(hjson.dumps(d))) == d
