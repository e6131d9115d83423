"""A vertical bar in a cell is not escaped in Markdown tables, so the row gains a column."""

SOURCE = "astanin/python-tabulate#241"
REQUIRES = ["tabulate==0.9.0"]
INPUTS = [("rows", "list", ("tuple", ("text",), ("text",)))]
WITNESS = ([("a|b", "c")],)


def holds(rows):
    import re

    from tabulate import tabulate

    rows = [row for row in rows if all(cell.isprintable() for cell in row)]
    table = tabulate(rows, headers=["left", "right"], tablefmt="github")
    return all(len(re.findall(r"(?<!\\)\|", line)) == 3 for line in table.split("\n"))
