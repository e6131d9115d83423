"""set_key leaves backslashes unescaped, so some values read back differently."""

SOURCE = "theskumar/python-dotenv#661"
REQUIRES = ["python-dotenv==1.2.2"]
INPUTS = [("s", "text")]
WITNESS = ("a\\\\b",)


def holds(s):
    import tempfile
    from pathlib import Path

    import dotenv

    if "\r" in s:  # the file is read in text mode, which translates line endings
        return True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "settings.env")
        path.touch()
        dotenv.set_key(path, "KEY", s)
        return dotenv.dotenv_values(path, interpolate=False) == {"KEY": s}
