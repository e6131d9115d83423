"""With PDG rounding and a zero uncertainty, the value itself is cut to one or two digits."""

SOURCE = "jagerber48/sciform#71"
REQUIRES = ["sciform==0.29.0"]
INPUTS = [("value", "int", -(2**63), 2**63 - 1), ("error", "int", 0, 2**63 - 1), ("pdg", "bool")]
WITNESS = (123, 0, True)


def holds(value, error, pdg):
    from decimal import Decimal

    from sciform import FormatOptions, Formatter

    try:
        text = Formatter(FormatOptions(pdg_sig_figs=pdg))(Decimal(value), Decimal(error))
    except (
        AssertionError,
        TypeError,
    ):  # separate crashes in this release; only printed values are judged
        return True
    return abs(Decimal(text.split("+/-")[0]) - value) <= error
