"""Failures of the kind found in systems and data code, kept apart from any tuning.

Where two least failures are given, the first is in vppart's order, the second in Hypothesis's.
"""

import calendar
import csv
import math
import posixpath
import unicodedata
from collections.abc import Callable
from datetime import date, timedelta
from itertools import accumulate
from typing import Any
from urllib.parse import quote, unquote

from contestants import Problem, Tool, among

PROBLEMS: dict[str, Callable[[Tool], Problem]] = {}


def problem(build: Callable[[Tool], Problem]) -> Callable[[Tool], Problem]:
    PROBLEMS[build.__name__.replace("_", " ")] = build
    return build


def node(t: Tool, tag: str, arity: int) -> Callable[[Any], Any]:
    return lambda inner: t.tuples(*[inner] * arity).map(lambda parts: (tag, *parts))


def subtrees(tree: Any) -> list[Any]:
    parts = tree[1:] if isinstance(tree, tuple) else ()
    return [tree, *(subtree for part in parts for subtree in subtrees(part))]


@problem
def csv_quoting(t: Tool) -> Problem:
    def write(field: str) -> str:
        return '"' + field.replace('"', '""') + '"' if "," in field else field

    def holds(row: tuple[str, str]) -> bool:
        return next(csv.reader([",".join(map(write, row))])) == list(row)

    return Problem(t.tuples(t.text('abc1 ,"'), t.text('abc1 ,"')), holds, among(("", '"')))


@problem
def percent_escapes(t: Tool) -> Problem:
    return Problem(
        t.text("abcxyz019%/ "), lambda s: unquote(quote(s, safe="/%")) == s, among("%aa", "%00")
    )


@problem
def upper_case_length(t: Tool) -> Problem:
    return Problem(t.text(), lambda s: len(s.upper()) == len(s), among("ß"))


@problem
def decomposed_file_name(t: Tool) -> Problem:
    return Problem(t.text(min_size=1), lambda s: unicodedata.normalize("NFD", s) == s, among("À"))


@problem
def line_count(t: Tool) -> Problem:
    return Problem(
        t.text(), lambda s: len(s.splitlines()) <= s.count("\n") + 1, among("\ra", "\x1e0")
    )


@problem
def padded_varint(t: Tool) -> Problem:
    def holds(data: bytes) -> bool:
        value = 0
        for index, byte in enumerate(data):
            value |= (byte & 127) << 7 * index
            if byte < 128:
                return index + 1 == max(1, math.ceil(value.bit_length() / 7))
        return True

    return Problem(t.binary(), holds, among(b"\x80\x00"))


@problem
def path_leaves_root(t: Tool) -> Problem:
    def holds(path: str) -> bool:
        return path.startswith("..") or posixpath.normpath(path).split("/")[0] != ".."

    return Problem(t.text("a./"), holds, among("./.."))


@problem
def missing_brackets(t: Tool) -> Problem:
    def value(tree: Any) -> int:
        if isinstance(tree, int):
            return tree
        left, right = value(tree[1]), value(tree[2])
        return left + right if tree[0] == "+" else left * right

    def show(tree: Any) -> str:
        return str(tree) if isinstance(tree, int) else f"{show(tree[1])}{tree[0]}{show(tree[2])}"

    def holds(tree: Any) -> bool:
        terms = show(tree).split("+")
        return sum(math.prod(map(int, term.split("*"))) for term in terms) == value(tree)

    trees = t.recursive(t.integers(0, 9), node(t, "+", 2), node(t, "*", 2))
    return Problem(trees, holds, among(("*", 0, ("+", 0, 1))))


@problem
def dropped_nulls(t: Tool) -> Problem:
    def copy(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: copy(item) for key, item in value.items() if item is not None}
        return [copy(item) for item in value] if isinstance(value, list) else value

    documents = t.recursive(
        t.one_of(t.just(None), t.booleans(), t.integers(), t.text()),
        lambda inner: t.lists(inner, max_size=3),
        lambda inner: t.lists(t.tuples(t.text(), inner), max_size=3).map(dict),
    )
    return Problem(documents, lambda value: copy(value) == value, among({"": None}))


@problem
def compound_map_key(t: Tool) -> Problem:
    def holds(schema: Any) -> bool:
        return all(isinstance(part[1], str) for part in subtrees(schema) if part[0] == "map")

    scalars = t.choices(["int", "text", "bool"])
    schemas = t.recursive(scalars, node(t, "list", 1), node(t, "optional", 1), node(t, "map", 2))
    return Problem(schemas, holds, among(("map", ("list", "int"), "int")))


@problem
def empty_loop_in_pattern(t: Tool) -> Problem:
    def matches_empty(pattern: Any) -> bool:
        if pattern[0] in ("then", "or"):
            return (all if pattern[0] == "then" else any)(map(matches_empty, pattern[1:]))
        return pattern[0] in ("maybe", "star")

    def holds(pattern: Any) -> bool:
        return not any(matches_empty(part[1]) for part in subtrees(pattern) if part[0] == "star")

    branches = node(t, "then", 2), node(t, "or", 2), node(t, "maybe", 1), node(t, "star", 1)
    patterns = t.recursive(t.choices(["a", "b", "c"]), *branches)
    return Problem(patterns, holds, among(("star", ("maybe", "a"))))


@problem
def de_morgan(t: Tool) -> Problem:
    def value(formula: Any, negated: bool, swap: bool) -> bool:
        if isinstance(formula, bool):
            return formula != negated
        if formula[0] == "not":
            return value(formula[1], not negated, swap)
        both = (formula[0] == "and") != (negated and swap)
        return (all if both else any)(value(part, negated, swap) for part in formula[1:])

    def holds(formula: Any) -> bool:
        return value(formula, False, swap=False) == value(formula, False, swap=True)

    formulas = t.recursive(t.booleans(), node(t, "not", 1), node(t, "and", 2), node(t, "or", 2))
    return Problem(formulas, holds, among(("not", ("and", False, True))))


@problem
def mixed_column(t: Tool) -> Problem:
    def holds(cells: list[Any]) -> bool:
        try:
            sorted(cells)
        except TypeError:
            return False
        return True

    return Problem(t.lists(t.one_of(t.integers(), t.text(), t.binary())), holds, among([0, ""]))


@problem
def merged_intervals(t: Tool) -> Problem:
    def covered(spans: list[tuple[int, int]]) -> set[int]:
        return {point for start, end in spans for point in range(start, end)}

    def holds(spans: list[tuple[int, int]]) -> bool:
        merged: list[tuple[int, int]] = []
        for start, end in sorted(spans):
            joins = merged and start <= merged[-1][1]
            merged.append((merged.pop()[0] if joins else start, end))
        return covered(merged) == covered(spans)

    span = t.tuples(t.integers(0, 100), t.integers(1, 50)).map(lambda s: (s[0], s[0] + s[1]))
    return Problem(t.lists(span), holds, among([(0, 3), (1, 2)]))


@problem
def cache_eviction(t: Tool) -> Problem:
    def kept(commands: list[tuple[str, int]], reads_refresh: bool) -> set[int]:
        keys: list[int] = []
        for action, key in commands:
            if action == "put" or (reads_refresh and key in keys):
                keys = [*(other for other in keys if other != key), key][-2:]
        return set(keys)

    return Problem(
        t.lists(t.tuples(t.choices(["put", "get"]), t.integers(0, 4))),
        lambda commands: kept(commands, False) == kept(commands, True),
        among([("put", 0), ("put", 1), ("get", 0), ("put", 2)]),
    )


@problem
def bump_allocator(t: Tool) -> Problem:
    def holds(commands: list[tuple[str, int]]) -> bool:
        top = 0
        live: list[range] = []
        for action, number in commands:
            if action == "take":
                if any(block.start < top + number and top < block.stop for block in live):
                    return False
                live.append(range(top, top + number))
                top += number
            elif number < len(live):
                top -= len(live.pop(number))
        return True

    take = t.tuples(t.just("take"), t.integers(1, 64))
    free = t.tuples(t.just("free"), t.integers(0, 7))
    least = [("take", 1), ("take", 1), ("free", 0), ("take", 1)]
    return Problem(t.lists(t.one_of(take, free)), holds, among(least))


@problem
def false_cycle(t: Tool) -> Problem:
    def holds(edges: list[tuple[int, int]]) -> bool:
        seen: set[int] = set()
        pending = [0]
        while pending:
            if (vertex := pending.pop()) in seen:
                return False
            seen.add(vertex)
            pending.extend({end for start, end in edges if start == vertex})
        return True

    edge = t.tuples(t.integers(0, 5), t.integers(0, 5)).filter(lambda ends: ends[0] < ends[1])
    return Problem(t.lists(edge), holds, among([(0, 1), (0, 2), (1, 2)]))


@problem
def header_case(t: Tool) -> Problem:
    return Problem(
        t.dicts(t.text("abAB-", min_size=1, max_size=4), t.integers(0, 999)),
        lambda headers: len({name.lower() for name in headers}) == len(headers),
        among({"a": 0, "A": 0}, {"A": 0, "a": 0}),
    )


@problem
def shortest_job_first(t: Tool) -> Problem:
    def on_time(jobs: list[tuple[int, int]]) -> bool:
        ends = accumulate(duration for duration, _ in jobs)
        return all(end <= deadline for end, (_, deadline) in zip(ends, jobs, strict=True))

    def holds(jobs: list[tuple[int, int]]) -> bool:
        feasible = on_time(sorted(jobs, key=lambda job: job[1]))
        return not feasible or on_time(sorted(jobs, key=lambda job: job[0]))

    jobs = t.lists(t.tuples(t.integers(1, 10), t.integers(1, 40)))
    return Problem(jobs, holds, among([(1, 2), (1, 1)]))


@problem
def stack_machine(t: Tool) -> Problem:
    def holds(program: list[str]) -> bool:
        stack: list[int] = []
        for word in program:
            if word == "one":
                stack.append(1)
            elif word == "copy":
                stack.extend(stack[-1:])
            elif word == "drop":
                del stack[-1:]
            elif len(stack) >= 2:
                right, left = stack.pop(), stack.pop()
                if word == "divide" and right == 0:
                    return False
                stack.append(left // right if word == "divide" else left - right)
        return True

    programs = t.lists(t.choices(["one", "copy", "subtract", "divide", "drop"]))
    return Problem(programs, holds, among(["one", "one", "one", "subtract", "divide"]))


@problem
def batch_too_large(t: Tool) -> Problem:
    return Problem(
        t.lists(t.integers(0, 1500)),
        lambda sizes: sum(4 + size for size in sizes) <= 4096,
        among([1085, 1500, 1500]),
    )


@problem
def matrices_commute(t: Tool) -> Problem:
    def build(draw: Callable[[Any], Any]) -> Any:
        size = draw(t.integers(1, 4))
        matrix = t.lists(t.lists(t.integers(-9, 9), size, size), size, size)
        return draw(matrix), draw(matrix)

    def times(a: list[list[int]], b: list[list[int]]) -> list[list[int]]:
        indices = range(len(a))
        return [[sum(row[k] * b[k][j] for k in indices) for j in indices] for row in a]

    return Problem(
        t.composite(build),
        lambda pair: times(pair[0], pair[1]) == times(pair[1], pair[0]),
        among(([[0, 0], [0, 1]], [[0, 0], [1, 0]])),
    )


@problem
def image_stride(t: Tool) -> Problem:
    def build(draw: Callable[[Any], Any]) -> Any:
        width, height = draw(t.integers(1, 6)), draw(t.integers(1, 6))
        return width, height, draw(t.binary(width * height, width * height))

    def holds(image: tuple[int, int, bytes]) -> bool:
        width, height, pixels = image
        places = [y * height + x for y in range(height) for x in range(width)]
        return bytes(pixels[place % len(pixels)] for place in places) == pixels

    return Problem(t.composite(build), holds, among((1, 2, b"\x00\x01")))


@problem
def deep_folders(t: Tool) -> Problem:
    def build(draw: Callable[[Any], Any]) -> Any:
        return [draw(t.integers(0, last)) for last in range(draw(t.integers(1, 20)))]

    def holds(parents: list[int]) -> bool:
        depths = [0]
        for parent in parents:
            depths.append(depths[parent] + 1)
        return max(depths) < 5

    return Problem(t.composite(build), holds, among([0, 1, 2, 3, 4]))


@problem
def ring_buffer_write(t: Tool) -> Problem:
    def build(draw: Callable[[Any], Any]) -> Any:
        capacity = draw(t.integers(1, 64))
        return capacity, draw(t.integers(0, capacity - 1)), draw(t.binary(max_size=capacity))

    def holds(write: tuple[int, int, bytes]) -> bool:
        capacity, head, data = write
        ring = bytearray(capacity)
        ring[head : head + len(data)] = data
        return len(ring) == capacity

    return Problem(t.composite(build), holds, among((2, 1, b"\x00\x00")))


@problem
def same_day_next_month(t: Tool) -> Problem:
    def holds(day: date) -> bool:
        return day.day <= calendar.monthrange(day.year + day.month // 12, day.month % 12 + 1)[1]

    days = t.integers(0, 20_000).map(lambda count: date(2000, 1, 1) + timedelta(count))
    return Problem(days, holds, among(date(2000, 1, 30)))


@problem
def sixty_seconds(t: Tool) -> Problem:
    durations = t.integers(0, 3_600_000).map(lambda milliseconds: milliseconds / 1000)
    return Problem(durations, lambda seconds: f"{seconds % 60:02.0f}" != "60", among(59.5))


@problem
def midpoint_overflow(t: Tool) -> Problem:
    def holds(ends: tuple[int, int]) -> bool:
        wrapped = (sum(ends) + 2**31) % 2**32 - 2**31
        return min(ends) <= wrapped // 2 <= max(ends)

    index = t.integers(0, 2**31 - 1)
    return Problem(t.tuples(index, index), holds, among((1, 2**31 - 1)))


@problem
def pages_touched(t: Tool) -> Problem:
    def holds(read: tuple[int, int]) -> bool:
        offset, length = read
        return (offset + length - 1) // 4096 - offset // 4096 + 1 == math.ceil(length / 4096)

    return Problem(t.tuples(t.integers(0, 10**9), t.integers(1, 10**5)), holds, among((1, 4096)))


@problem
def truncated_division(t: Tool) -> Problem:
    return Problem(
        t.tuples(t.integers(-(10**6), 10**6), t.integers(-1000, 1000).filter(bool)),
        lambda pair: int(pair[0] / pair[1]) == pair[0] // pair[1],
        among((1, -2)),
    )
