from vppart import check, integer, list_of, text, tuple_of


def print_rows(rows):
    print("in hex:", "\n".join(f"{name},{count}" for name, count in rows).encode().hex())
    return False


ROW = tuple_of("row", text("name", max_size=100), integer("count", -1000, 1000))
raise SystemExit(not check(print_rows, list_of("rows", ROW, 1, 100), name="round trip"))
