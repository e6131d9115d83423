"""Everyday failures of small, faulty functions.

Where a problem has two least failures, the first is in vppart's order, the second in Hypothesis's.
"""

from collections.abc import Callable
from datetime import date, timedelta
from itertools import product
from typing import Any

from contestants import Problem, Tool, among

# Text and bytes


def ignore_case(tool: Tool) -> Problem:
    """A search lowers both sides, and so should find a text by its capitals."""
    return Problem(
        tool.text(), lambda text: text.upper().lower() == text.lower(), among("\N{MICRO SIGN}")
    )


def split_words(tool: Tool) -> Problem:
    """It knows three kinds of white space."""

    def holds(text: str) -> bool:
        pieces = text.replace("\t", " ").replace("\n", " ").split(" ")
        return [piece for piece in pieces if piece] == text.split()

    return Problem(tool.text(), holds, among("\r", "\x1f"))


def slug(tool: Tool) -> Problem:
    """It takes every letter and digit for ASCII."""

    def holds(title: str) -> bool:
        return "".join(each if each.isalnum() else "-" for each in title).isascii()

    return Problem(tool.text(min_size=3), holds, among("aa\xaa", "00\xaa"))


def unescape(tool: Tool) -> Problem:
    """It undoes one escape at a time, and so misreads an escaped backslash."""

    def holds(text: str) -> bool:
        escaped = text.replace("\\", "\\\\").replace("\n", "\\n")
        return escaped.replace("\\n", "\n").replace("\\\\", "\\") == text

    return Problem(tool.text("aeinst \\\n"), holds, among("\\n"))


def cut_to_fit(tool: Tool) -> Problem:
    """It cuts by characters for a field that is measured in bytes."""
    return Problem(
        tool.text(),
        lambda name: len(name[:8].encode()) <= 8,
        among("a\U00010000\U00010000", "0\U00010000\U00010000"),
    )


def varint(tool: Tool) -> Problem:
    """The reader accepts a number that takes more bytes than the writer would give it."""

    def holds(data: bytes) -> bool:
        number = 0
        for place, byte in enumerate(data):
            number |= (byte & 0x7F) << (7 * place)
            if byte < 0x80:
                return place == 0 or number.bit_length() > 7 * place
        return True

    return Problem(tool.binary(), holds, among(b"\x80\x00"))


def packet_length(tool: Tool) -> Problem:
    """From version 2 on, the header has a length, which is read as signed."""

    def holds(packet: bytes) -> bool:
        if len(packet) < 4 or packet[0] >> 4 < 2:
            return True
        return int.from_bytes(packet[2:4], "little", signed=True) >= 0

    return Problem(tool.binary(), holds, among(b"\x20\x00\x00\x80"))


# Recursive values and alternatives


def json_numbers(tool: Tool) -> Problem:
    """The reader keeps every number as a float."""

    def survives(value: object) -> bool:
        if isinstance(value, dict):
            return all(map(survives, value.values()))
        if isinstance(value, list):
            return all(map(survives, value))
        return not isinstance(value, int) or float(value) == value

    leaf = tool.one_of(tool.booleans(), tool.integers(), tool.text())
    document = tool.recursive(leaf, tool.lists, lambda inner: tool.dicts(tool.text(), inner))
    return Problem(document, survives, among(2**53 + 1))


def no_brackets(tool: Tool) -> Problem:
    """A sum is printed without brackets, and read back from left to right."""

    def value(term: Any) -> int:
        if isinstance(term, int):
            return term
        sign, left, right = term
        return value(left) + value(right) if sign == "+" else value(left) - value(right)

    def read_back(term: Any, before: str) -> int:
        if isinstance(term, int):
            return term if before == "+" else -term
        sign, left, right = term
        return read_back(left, before) + read_back(right, sign)

    terms = tool.recursive(
        tool.integers(), lambda inner: tool.tuples(tool.choices(["+", "-"]), inner, inner)
    )
    return Problem(
        terms, lambda term: read_back(term, "+") == value(term), among(("-", 0, ("+", 0, 1)))
    )


def search_tree(tool: Tool) -> Problem:
    """The check of order compares a key with its children, but not with theirs."""

    def top(tree: Any) -> Any:
        return tree if isinstance(tree, int) else tree[0]

    def looks_ordered(tree: Any) -> bool:
        if isinstance(tree, int):
            return True
        key, left, right = tree
        return top(left) <= key <= top(right) and looks_ordered(left) and looks_ordered(right)

    def keys(tree: Any) -> list[int]:
        return [tree] if isinstance(tree, int) else [*keys(tree[1]), tree[0], *keys(tree[2])]

    key = tool.integers(0, 100)
    return Problem(
        tool.recursive(key, lambda inner: tool.tuples(key, inner, inner)),
        lambda tree: not looks_ordered(tree) or keys(tree) == sorted(keys(tree)),
        among((0, (0, 0, 1), 0)),
    )


def push_not(tool: Tool) -> Problem:
    """It moves each "not" down to the names, but does not swap "and" with "or"."""

    def truth(formula: Any, names: dict[str, bool]) -> bool:
        if isinstance(formula, str):
            return names[formula]
        word, *parts = formula
        truths = [truth(part, names) for part in parts]
        return {"not": not truths[0], "and": all(truths), "or": any(truths)}[word]

    def push(formula: Any, negate: bool) -> Any:
        if isinstance(formula, str):
            return ("not", formula) if negate else formula
        word, *parts = formula
        if word == "not":
            return push(parts[0], not negate)
        return (word, *(push(part, negate) for part in parts))

    def holds(formula: Any) -> bool:
        pushed = push(formula, False)
        cases = ({"p": p, "q": q, "r": r} for p, q, r in product([False, True], repeat=3))
        return all(truth(pushed, names) == truth(formula, names) for names in cases)

    formulas = tool.recursive(
        tool.choices(["p", "q", "r"]),
        lambda inner: tool.tuples(tool.just("not"), inner),
        lambda inner: tool.tuples(tool.choices(["and", "or"]), inner, inner),
    )
    return Problem(formulas, holds, among(("not", ("and", "p", "q"))))


def sort_cells(tool: Tool) -> Problem:
    """A column of mixed kinds cannot be sorted."""

    def holds(column: list[Any]) -> bool:
        try:
            sorted(column)
        except TypeError:
            return False
        return True

    cell = tool.one_of(tool.integers(), tool.text(), tool.lists(tool.integers()))
    return Problem(tool.lists(cell), holds, among([0, ""]))


def merge_settings(tool: Tool) -> Problem:
    """Where the default is a table, the merge takes the user's value for a table too."""

    def merge(default: Any, given: Any) -> Any:
        if not isinstance(default, dict):
            return given
        return default | {key: merge(default.get(key), value) for key, value in given.items()}

    def holds(pair: tuple[Any, Any]) -> bool:
        try:
            merge(*pair)
        except AttributeError:
            return False
        return True

    setting = tool.recursive(
        tool.integers(), tool.lists, lambda inner: tool.dicts(tool.text("abc", 1, 3), inner)
    )
    return Problem(tool.tuples(setting, setting), holds, among(({}, 0)))


# Lists, dicts and commands


def merge_bookings(tool: Tool) -> Problem:
    """A merged span takes the end of the later booking, even if that ends sooner."""

    def hours(spans: list[tuple[int, int]]) -> set[int]:
        return {hour for start, end in spans for hour in range(start, end)}

    def holds(bookings: list[tuple[int, int]]) -> bool:
        spans = sorted((start, start + length) for start, length in bookings)
        merged: list[tuple[int, int]] = []
        for start, end in spans:
            overlaps = merged and start <= merged[-1][1]
            first = merged.pop()[0] if overlaps else start
            merged.append((first, end))
        return hours(merged) == hours(spans)

    booking = tool.tuples(tool.integers(0, 167), tool.integers(1, 24))
    return Problem(tool.lists(booking), holds, among([(0, 3), (1, 1)]))


def sort_as_text(tool: Tool) -> Problem:
    """Numbers are sorted by their digits."""
    return Problem(
        tool.lists(tool.integers()),
        lambda numbers: sorted(numbers, key=str) == sorted(numbers),
        among([-1, -2]),
    )


def pack_boxes(tool: Tool) -> Problem:
    """A faster packer, which tries only the last box, should need no more boxes."""

    def boxes(weights: list[int], only_last: bool) -> int:
        loads: list[int] = []
        for weight in weights:
            places = range(len(loads))
            for place in places[-1:] if only_last else places:
                if loads[place] + weight <= 50:
                    loads[place] += weight
                    break
            else:
                loads.append(weight)
        return len(loads)

    return Problem(
        tool.lists(tool.integers(1, 50)),
        lambda weights: boxes(weights, only_last=True) <= boxes(weights, only_last=False),
        among([1, 50, 1]),
    )


def reverse_lookup(tool: Tool) -> Problem:
    """Turning a dict round loses one of two names for the same port."""

    def holds(ports: dict[str, int]) -> bool:
        names = {port: name for name, port in ports.items()}
        return all(names[port] == name for name, port in ports.items())

    return Problem(
        tool.dicts(tool.text(min_size=1), tool.integers(1, 1023)),
        holds,
        among({"a": 1, "b": 1}, {"0": 1, "1": 1}),
    )


def header_names(tool: Tool) -> Problem:
    """Lowering the names lets one header's value replace another's."""

    def holds(headers: dict[str, int]) -> bool:
        lowered = {name.lower(): value for name, value in headers.items()}
        return all(lowered[name.lower()] == value for name, value in headers.items())

    return Problem(
        tool.dicts(tool.text("abcABC", 1, 4), tool.integers()),
        holds,
        among({"a": 0, "A": 1}, {"A": 0, "a": 1}),
    )


def stale_cache(tool: Tool) -> Problem:
    """A cache of two keys should drop the one least lately used, but a read is not counted."""

    def kept(commands: list[tuple[str, int]], reads_count: bool) -> set[int]:
        keys: list[int] = []
        for verb, key in commands:
            if verb == "put" or (reads_count and key in keys):
                keys = [*(other for other in keys if other != key), key][-2:]
        return set(keys)

    return Problem(
        tool.lists(tool.tuples(tool.choices(["put", "get"]), tool.integers(0, 5))),
        lambda commands: kept(commands, reads_count=False) == kept(commands, reads_count=True),
        among([("put", 0), ("put", 1), ("get", 0), ("put", 2)]),
    )


def overdraft(tool: Tool) -> Problem:
    """The check of the balance leaves out the fee on a large withdrawal."""

    def holds(commands: list[tuple[str, int]]) -> bool:
        balance = 0
        for verb, amount in commands:
            if verb == "deposit":
                balance += amount
            elif amount <= balance:
                balance -= amount + (5 if amount >= 100 else 0)
            if balance < 0:
                return False
        return True

    command = tool.tuples(tool.choices(["deposit", "withdraw"]), tool.integers(1, 500))
    return Problem(tool.lists(command), holds, among([("deposit", 100), ("withdraw", 100)]))


def redo(tool: Tool) -> Problem:
    """Typing should empty the list of what can be redone."""

    def edit(commands: list[str], typing_clears: bool) -> list[str]:
        done: list[str] = []
        undone: list[str] = []
        for command in commands:
            if command == "undo":
                if done:
                    undone.append(done.pop())
            elif command == "redo":
                if undone:
                    done.append(undone.pop())
            else:
                done.append(command)
                if typing_clears:
                    undone.clear()
        return done

    command = tool.one_of(tool.text("abc", 1, 5), tool.choices(["undo", "redo"]))
    return Problem(
        tool.lists(command),
        lambda commands: edit(commands, typing_clears=False) == edit(commands, typing_clears=True),
        among(["a", "undo", "a", "redo"]),
    )


# Drawn sizes


def saddle_point(tool: Tool) -> Problem:
    """Not every table has a cell that is least in its row and greatest in its column."""

    def table(draw: Callable[[Any], Any]) -> Any:
        height, width = draw(tool.integers(1, 6)), draw(tool.integers(1, 6))
        return draw(tool.lists(tool.lists(tool.integers(0, 99), width, width), height, height))

    def holds(rows: list[list[int]]) -> bool:
        columns = zip(*rows, strict=True)
        return max(min(row) for row in rows) == min(int(max(column)) for column in columns)

    return Problem(tool.composite(table), holds, among([[0, 1], [1, 0]]))


def two_teams(tool: Tool) -> Problem:
    """Not every group can be split in two so that all rivals are apart."""

    def group(draw: Callable[[Any], Any]) -> Any:
        size = draw(tool.integers(2, 8))
        person = tool.integers(0, size - 1)
        rivals = tool.tuples(person, person).filter(lambda pair: pair[0] != pair[1])
        return size, draw(tool.lists(rivals))

    def holds(drawn: tuple[int, list[tuple[int, int]]]) -> bool:
        size, rivals = drawn
        splits = product([False, True], repeat=size)
        return any(all(team[a] != team[b] for a, b in rivals) for team in splits)

    return Problem(tool.composite(group), holds, among((3, [(0, 1), (0, 2), (1, 2)])))


def weighted_mean(tool: Tool) -> Problem:
    """It rounds each term down, and so can end below the lowest mark."""

    def marks_and_weights(draw: Callable[[Any], Any]) -> Any:
        count = draw(tool.integers(1, 10))
        marks = [draw(tool.integers(0, 100)) for _ in range(count)]
        return marks, [draw(tool.integers(1, 10)) for _ in range(count)]

    def holds(drawn: tuple[list[int], list[int]]) -> bool:
        marks, weights = drawn
        pairs = zip(marks, weights, strict=True)
        return sum(mark * weight // sum(weights) for mark, weight in pairs) >= min(marks)

    return Problem(tool.composite(marks_and_weights), holds, among(([1, 1], [1, 1])))


def move_item(tool: Tool) -> Problem:
    """It inserts before it deletes, and forgets that the places have shifted."""

    def move(draw: Callable[[Any], Any]) -> Any:
        size = draw(tool.integers(1, 20))
        place = tool.integers(0, size - 1)
        return draw(tool.lists(tool.integers(), size, size)), draw(place), draw(place)

    def holds(drawn: tuple[list[int], int, int]) -> bool:
        items, source, target = drawn
        moved, expected = list(items), list(items)
        moved.insert(target, items[source])
        del moved[source]
        expected.insert(target, expected.pop(source))
        return moved == expected

    return Problem(tool.composite(move), holds, among(([0, 1], 0, 1)))


# Numbers


def week_year(tool: Tool) -> Problem:
    """A date is printed with the year that its week belongs to."""
    days = tool.integers(0, 20_000).map(lambda count: date(2001, 1, 1) + timedelta(count))
    return Problem(days, lambda day: day.isocalendar().year == day.year, among(date(2001, 12, 31)))


def midpoint(tool: Tool) -> Problem:
    """The sum of the two ends overflows 32 bits."""

    def holds(ends: tuple[int, int]) -> bool:
        wrapped = (sum(ends) + 2**31) % 2**32 - 2**31
        return min(ends) <= wrapped // 2 <= max(ends)

    end = tool.integers(0, 2**31 - 1)
    return Problem(tool.tuples(end, end), holds, among((1, 2**31 - 1)))


def lost_cent(tool: Tool) -> Problem:
    """A price is turned into cents by cutting off the fraction."""
    prices = tool.integers(0, 100_000).map(lambda cents: cents / 100)
    return Problem(prices, lambda price: int(price * 100) == round(price * 100), among(0.29))


def remainder(tool: Tool) -> Problem:
    """The quotient is rounded towards zero, but the remainder is that of rounding down."""

    def holds(pair: tuple[int, int]) -> bool:
        top, bottom = pair
        return int(top / bottom) * bottom + top % bottom == top

    number = tool.integers(-(10**6), 10**6)
    return Problem(tool.tuples(number, number.filter(lambda n: n != 0)), holds, among((1, -2)))


def too_bright(tool: Tool) -> Problem:
    """White text cannot be read on every background."""

    def holds(colour: tuple[int, int, int]) -> bool:
        red, green, blue = colour
        return (299 * red + 587 * green + 114 * blue) // 1000 < 200

    channel = tool.integers(0, 255)
    return Problem(tool.tuples(channel, channel, channel), holds, among((72, 255, 253)))


PROBLEMS: dict[str, Callable[[Tool], Problem]] = {
    "ignore case": ignore_case,
    "split words": split_words,
    "slug": slug,
    "unescape": unescape,
    "cut to fit": cut_to_fit,
    "varint": varint,
    "packet length": packet_length,
    "json numbers": json_numbers,
    "no brackets": no_brackets,
    "search tree": search_tree,
    "push not": push_not,
    "sort cells": sort_cells,
    "merge settings": merge_settings,
    "merge bookings": merge_bookings,
    "sort as text": sort_as_text,
    "pack boxes": pack_boxes,
    "reverse lookup": reverse_lookup,
    "header names": header_names,
    "stale cache": stale_cache,
    "overdraft": overdraft,
    "redo": redo,
    "saddle point": saddle_point,
    "two teams": two_teams,
    "weighted mean": weighted_mean,
    "move item": move_item,
    "week year": week_year,
    "midpoint": midpoint,
    "lost cent": lost_cent,
    "remainder": remainder,
    "too bright": too_bright,
}
