"""The sign is lost when a negative number has no whole part."""

SOURCE = "savoirfairelinux/num2words#402"
REQUIRES = ["num2words==0.5.14"]
# The range in which a double can still have a fractional part.
INPUTS = [("x", "real", -1e15, 1e15), ("lang", "choice", ["en", "de", "fr", "es"])]
WITNESS = (-0.25, "en")


def holds(x, lang):
    from num2words import num2words

    if abs(x) < 1e-290:  # zero, or more decimal places than the library can count
        return True
    return num2words(x, lang=lang) != num2words(-x, lang=lang)
