"""Zero bytes at the start of the data are lost by encoding and decoding."""

SOURCE = "suminb/base62#18"
REQUIRES = ["pybase62==0.5.0"]
INPUTS = [("data", "bytes")]
WITNESS = (b"\x00\x07",)


def holds(data):
    import base62

    return base62.decodebytes(base62.encodebytes(data)) == data
