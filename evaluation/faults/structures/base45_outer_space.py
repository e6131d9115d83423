"""The decoder strips spaces from the ends of its text, although the space is one of the
45 digits.
"""

SOURCE = "kirei/python-base45#9"
REQUIRES = ["base45==0.4.0"]
INPUTS = [("data", "bytes")]
WITNESS = (b"$",)


def holds(data):
    import base45

    return base45.b45decode(base45.b45encode(data).decode("ascii")) == data
