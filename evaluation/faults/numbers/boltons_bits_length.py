"""Bits accepts a value that needs exactly one bit more than the stated length."""

SOURCE = "https://github.com/mahmoud/boltons/commit/c1c25da"
REQUIRES = ["boltons==25.0.0"]
INPUTS = [("value", "int", 0, 2**64 - 1), ("length", "int", 1, 64)]
WITNESS = (4, 2)


def holds(value, length):
    from boltons.mathutils import Bits

    try:
        bits = Bits(value, length)
    except ValueError:
        return value.bit_length() > length
    return len(bits.as_bin()) == length and bits.as_int() == value
