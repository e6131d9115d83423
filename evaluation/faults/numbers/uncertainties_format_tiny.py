"""Printing a number whose size is among the smallest subnormals divides by zero."""

SOURCE = "lmfit/uncertainties#135"
REQUIRES = ["uncertainties==3.2.2"]
INPUTS = [("value", "any_real"), ("error", "any_real")]
WITNESS = (1e-323, 0.0)


def holds(value, error):
    import warnings

    from uncertainties import ufloat

    if max(abs(value), abs(error)) > 1e308:  # rounding for display could pass the largest double
        return True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return "+/-" in str(ufloat(value, abs(error)))
