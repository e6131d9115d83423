"""When two lists share a shifted run, the delta mixes old and new indexes and rebuilds the wrong
list.
"""

SOURCE = "qlustered/deepdiff#438"
REQUIRES = ["deepdiff==6.7.1"]
INPUTS = [("a", "list", ("int", -1000, 1000)), ("b", "list", ("int", -1000, 1000))]
WITNESS = ([1, 2, 3, 4, 5, 6, 7, 4, 8], [2, 3, 20, 4, 8, 21, 22])


def holds(a, b):
    from deepdiff import DeepDiff, Delta

    return a + Delta(DeepDiff(a, b), log_errors=False) == b
