"""factorint() loses a repeated prime after splitting a number into two close factors."""

SOURCE = "sympy/sympy#17676"
REQUIRES = ["sympy==1.4", "mpmath==1.3.0"]
# Bounded only to keep each factorisation quick.
INPUTS = [("n", "int", 1, 10**14)]
WITNESS = (72_523_341_796_127,)


def holds(n):
    import math

    from sympy import factorint

    return math.prod(int(p) ** int(e) for p, e in factorint(n).items()) == n
