"""Tabs and line breaks in a folder name are lost by the modified UTF-7 encoder."""

SOURCE = "mjs/imapclient#304"
REQUIRES = ["imapclient==1.0.2"]
INPUTS = [("s", "text")]
WITNESS = ("a\tb",)


def holds(s):
    from imapclient import imap_utf7

    return imap_utf7.decode(imap_utf7.encode(s)) == s
