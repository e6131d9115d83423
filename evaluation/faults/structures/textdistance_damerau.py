"""The Damerau-Levenshtein distance counts a swap when only one of the two characters matches."""

SOURCE = "https://github.com/life4/textdistance/commit/0fd2a736dbabec0550b00fb5073f7b8875822147"
REQUIRES = ["textdistance==4.1.5"]
INPUTS = [("a", "text"), ("b", "text")]
WITNESS = ("ab", "bc")


def holds(a, b):
    import textdistance

    rows = [list(range(len(b) + 1))]
    for i in range(1, len(a) + 1):
        row = [i]
        for j in range(1, len(b) + 1):
            best = min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (a[i - 1] != b[j - 1]))
            if i > 1 and j > 1 and a[i - 1] == b[j - 2] and a[i - 2] == b[j - 1]:
                best = min(best, rows[-2][j - 2] + 1)
            row.append(best)
        rows.append(row)
    return textdistance.DamerauLevenshtein(external=False)(a, b) == rows[-1][-1]
