"""Folding a long non-ASCII subject drops or adds spaces between the encoded words."""

SOURCE = "python/cpython#92081"
REQUIRES = []
INPUTS = [("s", "text")]
WITNESS = ("\u0436" * 21 + " \u0436 \u0436",)


def holds(s):
    import email
    import email.message
    import email.policy

    # A subject is one printable line, without outer blanks or ready-made encoded words.
    if not s.isprintable() or s != s.strip() or "=?" in s:
        return True
    message = email.message.EmailMessage()
    message["Subject"] = s
    parsed = email.message_from_bytes(message.as_bytes(), policy=email.policy.default)
    return str(parsed["Subject"]).strip() == s
