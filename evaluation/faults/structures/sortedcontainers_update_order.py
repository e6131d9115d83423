"""A bulk update puts new items before older ones with an equal key, unlike adding them one
by one.
"""

SOURCE = "grantjenks/python-sortedcontainers#159"
REQUIRES = ["sortedcontainers==2.2.2"]
INPUTS = [("a", "list", ("int", -1000, 1000)), ("b", "list", ("int", -1000, 1000))]
WITNESS = ([3], [-3])


def holds(a, b):
    from sortedcontainers import SortedKeyList

    items = SortedKeyList(a, key=abs)
    items.update(b)
    return list(items) == sorted(a + b, key=abs)
