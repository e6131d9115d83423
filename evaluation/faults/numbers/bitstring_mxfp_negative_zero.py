"""Some small float formats turn negative zero into positive zero."""

SOURCE = "scott-griffiths/bitstring#333 (named in the 4.2.3 release notes)"
REQUIRES = ["bitstring==4.2.2"]
INPUTS = [
    ("byte", "int", 0, 255),
    (
        "kind",
        "choice",
        ["e2m1mxfp", "e2m3mxfp", "e3m2mxfp", "e4m3mxfp", "e5m2mxfp", "p4binary", "p3binary"],
    ),
]
WITNESS = (0x80, "e2m1mxfp")


def holds(byte, kind):
    import math

    from bitstring import Bits

    width = {"e2m1mxfp": 4, "e2m3mxfp": 6, "e3m2mxfp": 6}.get(kind, 8)
    bits = Bits(uint=byte >> (8 - width), length=width)
    value = getattr(bits, kind)
    return not math.isfinite(value) or Bits(**{kind: value}) == bits
