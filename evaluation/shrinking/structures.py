"""Failures of texts, collections and trees, and of inputs whose sizes are drawn."""

import json
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import quote

from contestants import Problem, Tool, among


def problem(
    input: Callable[[Tool], Any], fails: Callable[[Any], object], *least: object
) -> Callable[[Tool], Problem]:
    return lambda tool: Problem(input(tool), lambda value: not fails(value), among(*least))


def text(tool: Tool) -> Any:
    return tool.text()


def integers(tool: Tool) -> Any:
    return tool.lists(tool.integers())


def documents(tool: Tool) -> Any:
    leaf = tool.one_of(tool.just(None), tool.booleans(), tool.integers(), tool.text())
    return tool.recursive(leaf, tool.lists, lambda inner: tool.dicts(tool.text(), inner))


def parts(document: Any) -> list[Any]:
    if isinstance(document, dict):
        return list(document.values())
    return document if isinstance(document, list) else []


def within(document: Any) -> Iterator[Any]:
    yield document
    for part in parts(document):
        yield from within(part)


def depth(document: Any) -> int:
    return max((1 + depth(part) for part in parts(document)), default=0)


def terms(tool: Tool) -> Any:
    def operation(sign: str, operands: int) -> Callable[[Any], Any]:
        return lambda term: tool.tuples(tool.just(sign), *[term] * operands)

    leaf = tool.one_of(tool.integers(0, 100), tool.choices("xy"))
    return tool.recursive(leaf, operation("-", 1), operation("+", 2), operation("if", 3))


def height(term: Any) -> int:
    return 1 + max(map(height, term[1:])) if isinstance(term, tuple) else 0


def shapes(tool: Tool) -> Any:
    size = tool.integers(0, 100)
    return tool.one_of(*(tool.tuples(tool.just(n), *[size] * n) for n in (3, 1, 2)))


def columns(tool: Tool) -> Any:
    def build(draw: Any) -> Any:
        rows = draw(tool.integers(1, 30))
        kinds = tool.integers(0, 120), tool.booleans(), tool.integers(0, 9)
        return tuple(draw(tool.lists(kind, rows, rows)) for kind in kinds)

    return tool.composite(build)


def flat_grid(tool: Tool) -> Any:
    def build(draw: Any) -> Any:
        width, height = draw(tool.integers(1, 10)), draw(tool.integers(1, 10))
        return width, draw(tool.lists(tool.integers(0, 255), width * height, width * height))

    return tool.composite(build)


def square(tool: Tool) -> Any:
    def build(draw: Any) -> Any:
        n = draw(tool.integers(1, 8))
        return draw(tool.lists(tool.lists(tool.integers(0, 99), n, n), n, n))

    return tool.composite(build)


def sized_by(size: Callable[[int], int]) -> Callable[[Tool], Any]:
    def input(tool: Tool) -> Any:
        def build(draw: Any) -> Any:
            count = size(draw(tool.integers(1, 6)))
            return draw(tool.lists(tool.integers(0, 1000), count, count))

        return tool.composite(build)

    return input


def two_loops(tool: Tool) -> Any:
    def build(draw: Any) -> Any:
        n = draw(tool.integers(1, 20))
        counts = [draw(tool.integers(0, 100)) for _ in range(n)]
        return counts, [draw(tool.booleans()) for _ in range(n)]

    return tool.composite(build)


def as_long_as_the_first(tool: Tool) -> Any:
    def build(draw: Any) -> Any:
        keys = draw(tool.lists(tool.integers(0, 100)))
        return keys, draw(tool.lists(tool.integers(0, 100), len(keys), len(keys)))

    return tool.composite(build)


def stack_calls(tool: Tool) -> Any:
    return tool.lists(tool.one_of(tool.just("pop"), tool.integers(0, 100)))


def pops_a_large_one(calls: list[Any]) -> bool:
    stack = []
    for call in calls:
        if call != "pop":
            stack.append(call)
        elif not stack:
            return False
        elif stack.pop() > 50:
            return True
    return False


def is_nested_and_balanced(brackets: str) -> bool:
    rest = brackets
    while "()" in rest:
        rest = rest.replace("()", "")
    return not rest and "((" in brackets


# Of characters, vppart has "a" first, and Hypothesis "0".
PROBLEMS: dict[str, Callable[[Tool], Problem]] = {
    "markup": problem(text, lambda s: set(s) & set("<>&"), "&"),
    "vowel": problem(text, lambda s: set(s) & set("eiou"), "e"),
    "escaped in a URL": problem(text, lambda s: quote(s, safe=" !") != s, '"', ":"),
    "closing bracket last": problem(text, lambda s: s.endswith((")", "]", "}")), ")", "]"),
    "escaped in JSON": problem(text, lambda s: json.dumps(s)[1:-1] != s, '"', "\\"),
    "several lines": problem(text, lambda s: s.splitlines() != [s][: len(s)], "\n", "\x1e"),
    "longer in capitals": problem(text, lambda s: len(s.upper()) > len(s), "ß"),
    "decomposes": problem(text, lambda s: unicodedata.normalize("NFD", s) != s, "À"),
    "backslash and quote": problem(text, lambda s: '\\"' in s or "\\'" in s, '\\"', "\\'"),
    "special byte": problem(
        lambda tool: tool.binary(), lambda b: set(b) & {0x7D, 0x7E, 0xC0}, b"}"
    ),
    "balanced brackets": problem(lambda tool: tool.text("()"), is_nested_and_balanced, "(())"),
    "not a palindrome": problem(text, lambda s: s != s[::-1], "ab", "01"),
    "remainder in a list": problem(integers, lambda xs: any(x % 41 == 17 for x in xs), [17]),
    "unsorted": problem(integers, lambda xs: xs != sorted(xs), [0, -1]),
    "large sum": problem(
        lambda tool: tool.lists(tool.integers(0, 100)), lambda xs: sum(xs) > 250, [51, 100, 100]
    ),
    "repeated and large": problem(
        integers, lambda xs: any(xs.count(x) > 1 and x > 99 for x in xs), [100, 100]
    ),
    "peak": problem(
        integers,
        lambda xs: any(a < b > c for a, b, c in zip(xs, xs[1:], xs[2:], strict=False)),
        [0, 1, 0],
    ),
    "even length": problem(integers, lambda xs: len(xs) % 2 == 0 and any(xs), [0, 1]),
    "stack": problem(stack_calls, pops_a_large_one, [51, "pop"]),
    "shared value": problem(
        lambda tool: tool.dicts(tool.integers(), tool.integers()),
        lambda table: len(set(table.values())) < len(table),
        {0: 0, 1: 0},
    ),
    "deep document": problem(documents, lambda document: depth(document) > 1, [[None]], [[[]]]),
    "true within": problem(
        documents, lambda document: any(x and not parts(x) for x in parts(document)), [True]
    ),
    "not null within": problem(
        documents, lambda document: any(x is not None for x in parts(document)), [False], [[]]
    ),
    "long text within": problem(
        documents,
        lambda document: any(isinstance(x, str) and len(x) > 2 for x in [*within(document)][1:]),
        ["aaa"],
        ["000"],
    ),
    "two parts": problem(documents, lambda document: len(parts(document)) > 1, [None, None]),
    "high term": problem(terms, lambda term: height(term) > 2, ("-", ("-", ("-", 0)))),
    "variable in a term": problem(
        terms, lambda term: height(term) and "y" in str(term), ("-", "y")
    ),
    "large shape": problem(shapes, lambda shape: max(shape[1:]) > 60, (1, 61), (3, 0, 0, 61)),
    "three columns": problem(
        columns,
        lambda table: any(age > 80 and flag and n > 4 for age, flag, n in zip(*table, strict=True)),
        ([81], [True], [5]),
    ),
    "bright pixel": problem(flat_grid, lambda grid: max(grid[1]) >= 240, (1, [240])),
    "edge between rows": problem(
        flat_grid,
        lambda grid: any(b - a > 200 for a, b in zip(grid[1], grid[1][grid[0] :], strict=False)),
        (1, [0, 201]),
    ),
    "diagonal": problem(square, lambda rows: any(r[i] > 90 for i, r in enumerate(rows)), [[91]]),
    "asymmetric": problem(
        square, lambda rows: rows != [list(c) for c in zip(*rows, strict=True)], [[0, 0], [1, 0]]
    ),
    "fence posts": problem(sized_by(lambda n: 3 * n + 1), lambda xs: max(xs) > 950, [0, 0, 0, 951]),
    "power of two long": problem(sized_by(lambda n: 2**n), lambda xs: max(xs) > 950, [0, 951]),
    "two loops": problem(
        two_loops,
        lambda both: any(n > 80 and b for n, b in zip(*both, strict=True)),
        ([81], [True]),
    ),
    "as long as the first": problem(
        as_long_as_the_first,
        lambda both: any(a > 70 and b > 70 for a, b in zip(*both, strict=True)),
        ([71], [71]),
    ),
    "zipped": problem(
        lambda tool: tool.tuples(*[tool.lists(tool.integers(0, 100))] * 2),
        lambda both: any(a > 70 and b > 70 for a, b in zip(*both, strict=False)),
        ([71], [71]),
    ),
}
