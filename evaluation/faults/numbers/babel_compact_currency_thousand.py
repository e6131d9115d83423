"""format_compact_currency() raises KeyError for one thousand in some locales."""

SOURCE = "python-babel/babel#1246"
REQUIRES = ["babel==2.17.0"]
INPUTS = [
    ("n", "int", -(2**63), 2**63 - 1),
    ("digits", "int", 0, 6),
    ("locale", "choice", ["en", "de", "fr", "es", "it", "nl", "pt", "ru", "ja", "zh", "ar", "hi"]),
]
WITNESS = (1000, 0, "nl")


def holds(n, digits, locale):
    from babel.numbers import format_compact_currency

    return bool(format_compact_currency(n, "EUR", locale=locale, fraction_digits=digits))
