"""With a cutoff, the uncertainty is rounded twice and can end up one digit too high."""

SOURCE = "valdezt/sigfig#9"
REQUIRES = ["sigfig==1.3.0"]
INPUTS = [("value", "any_real"), ("error", "any_real"), ("cutoff", "int", 9, 99)]
WITNESS = (0.97, 0.548, 19)


def holds(value, error, cutoff):
    import warnings
    from decimal import Decimal

    import sigfig

    if error == 0:
        return True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        text = sigfig.round(repr(value), repr(abs(error)), cutoff=cutoff, sep=tuple)[1]
    shown, exact = Decimal(text), Decimal(repr(abs(error)))
    # Rounding to one significant digit is the coarsest that any cutoff allows.
    return abs(shown - exact) <= Decimal(5).scaleb(exact.adjusted() - 1)
