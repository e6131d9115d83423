"""The patch between two flat lists with reordered items has wrong indexes."""

SOURCE = "stefankoegl/python-json-patch#101"
REQUIRES = ["jsonpatch==1.16", "jsonpointer==2.4"]
INPUTS = [("a", "list", ("int", -1000, 1000)), ("b", "list", ("int", -1000, 1000))]
WITNESS = ([1, 2, 3, 4], [4, 3, 1, 2, 2])


def holds(a, b):
    import jsonpatch

    return jsonpatch.apply_patch(a, jsonpatch.make_patch(a, b)) == b
