"""Made-up faults on numbers that are drawn, and so are no axes. They are model-written."""

INT32 = ("int", -(2**31), 2**31 - 1)
AMOUNT = ("real", -1e6, 1e6)

FAULTS = {
    "thrice": ([("tuple", INT32, INT32)], lambda p: p[0] == 3 * p[1] and p[1] > 10),
    "negated": ([("tuple", INT32, INT32)], lambda p: p[0] == -p[1] and abs(p[0]) > 1000),
    "nearly_equal": (
        [("tuple", AMOUNT, AMOUNT)],
        lambda p: abs(p[0]) > 100 and 0 < abs(p[0] - p[1]) < 1e-4 * abs(p[0]) and p[0] % 1,
    ),
    "no_variance": (
        [("list", AMOUNT)],
        lambda xs: len(xs) >= 8 and len(set(xs)) == 1 and xs[0] * 1024 % 1,
    ),
    "one_point": (
        [("list", ("tuple", ("int", 0, 1919), ("int", 0, 1079)))],
        lambda points: len(points) >= 8 and len(set(points)) == 1 and min(points[0]) > 100,
    ),
}
