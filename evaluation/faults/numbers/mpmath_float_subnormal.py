"""float() of an mpf rounds twice when the result is subnormal."""

SOURCE = "mpmath/mpmath#1078"
REQUIRES = ["mpmath==1.3.0"]
# The exponents span the range of a double, from underflow up to the last that cannot overflow.
INPUTS = [("man", "int", -(2**63), 2**63 - 1), ("exp", "int", -1200, 960)]
WITNESS = (2**60 + 1, -1135)


def holds(man, exp):
    from fractions import Fraction

    import mpmath

    with mpmath.workprec(64):
        got = float(mpmath.ldexp(mpmath.mpf(man), exp))
    return got == float(man * Fraction(2) ** exp)
