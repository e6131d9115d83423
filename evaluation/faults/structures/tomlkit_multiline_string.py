"""A multi-line string that starts with a line break loses it when written and read back."""

SOURCE = "python-poetry/tomlkit#551"
REQUIRES = ["tomlkit==0.15.0"]
INPUTS = [("s", "text"), ("multiline", "bool")]
WITNESS = ("\nx", True)


def holds(s, multiline):
    import tomlkit

    if multiline and "\r" in s:  # TOML leaves line endings in multi-line strings to the parser
        return True
    document = tomlkit.document()
    document["key"] = tomlkit.string(s, multiline=multiline)
    return tomlkit.loads(tomlkit.dumps(document))["key"] == s
