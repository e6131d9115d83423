"""A backslash followed by the letter x in a string is taken for an escape and written wrongly."""

SOURCE = "uiri/toml#411"
REQUIRES = ["toml==0.10.2"]
INPUTS = [("s", "text")]
WITNESS = ("dir\\x64",)


def holds(s):
    import tomllib

    import toml

    if not s.isprintable():  # a separate fault, uiri/toml#246, breaks most of these
        return True
    return tomllib.loads(toml.dumps({"key": s})) == {"key": s}
