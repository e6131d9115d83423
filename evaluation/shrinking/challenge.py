"""The problems of the Shrinking Challenge (github.com/jlink/shrinking-challenge).

They are written here from their descriptions.
"""

import contextlib
from collections.abc import Callable
from typing import Any

from contestants import Problem, Tool


def flattened(lists: list[list[int]]) -> list[int]:
    return [n for inner in lists for n in inner]


def reverse(tool: Tool) -> Problem:
    return Problem(
        tool.lists(tool.integers()), lambda xs: xs == xs[::-1], lambda xs: sorted(xs) == [0, 1]
    )


def distinct(tool: Tool) -> Problem:
    least = [[0, 1, -1], [0, 1, 2]]
    return Problem(tool.lists(tool.integers()), lambda xs: len(set(xs)) < 3, least.__contains__)


def lengthlist(tool: Tool) -> Problem:
    def sized(draw: Any) -> Any:
        size = draw(tool.integers(1, 100))
        return draw(tool.lists(tool.integers(0, 1000), size, size))

    return Problem(tool.composite(sized), lambda xs: max(xs) < 900, lambda xs: xs == [900])


def bound5(tool: Tool) -> Problem:
    def total(numbers: list[int]) -> int:
        return (sum(numbers) + 2**15) % 2**16 - 2**15

    bounded = tool.lists(tool.integers(-(2**15), 2**15 - 1)).filter(lambda xs: total(xs) < 256)
    return Problem(
        tool.tuples(*[bounded] * 5),
        lambda lists: total(flattened(lists)) < 5 * 256,
        lambda lists: sorted(flattened(lists)) == [-32768, -1],
    )


def large_union_list(tool: Tool) -> Problem:
    lists = tool.lists(tool.lists(tool.integers()))
    return Problem(
        lists,
        lambda lists: len(set(flattened(lists))) < 5,
        lambda lists: lists == [[0, 1, -1, 2, -2]],
    )


def nestedlists(tool: Tool) -> Problem:
    lists = tool.lists(tool.lists(tool.just(0)))
    return Problem(
        lists, lambda lists: len(flattened(lists)) <= 10, lambda lists: lists == [[0] * 11]
    )


def calculator(tool: Tool) -> Problem:
    def has_no_plain_zero_divisor(term: Any) -> bool:
        return isinstance(term, int) or (
            term[::2] != ("/", 0) and all(map(has_no_plain_zero_divisor, term[1:]))
        )

    def value(term: Any) -> int:
        if isinstance(term, int):
            return term
        return (
            value(term[1]) + value(term[2]) if term[0] == "+" else value(term[1]) // value(term[2])
        )

    def holds(term: Any) -> bool:
        tool.assume(has_no_plain_zero_divisor(term))
        with contextlib.suppress(ZeroDivisionError):
            return isinstance(value(term), int)
        return False

    def operation(sign: str) -> Callable[[Any], Any]:
        return lambda term: tool.tuples(tool.just(sign), term, term)

    terms = tool.recursive(tool.integers(), operation("+"), operation("/"))
    return Problem(terms, holds, lambda term: term == ("/", 0, ("+", 0, 0)))


def coupling(tool: Tool) -> Problem:
    def holds(xs: list[int]) -> bool:
        tool.assume(all(x < len(xs) for x in xs))
        return all(i == x or xs[x] != i for i, x in enumerate(xs))

    return Problem(tool.lists(tool.integers(0, 10)), holds, lambda xs: xs == [1, 0])


def deletion(tool: Tool) -> Problem:
    def holds(pair: tuple[list[int], int]) -> bool:
        xs, place = pair
        tool.assume(place < len(xs))
        return xs.count(xs[place]) == 1

    return Problem(
        tool.tuples(tool.lists(tool.integers()), tool.integers(0, 10)),
        holds,
        lambda pair: pair == ([0, 0], 0),
    )


def difference(gaps: range, least: tuple[int, int]) -> Callable[[Tool], Problem]:
    return lambda tool: Problem(
        tool.tuples(*[tool.integers(1, 2**31 - 1)] * 2),
        lambda pair: pair[0] < 10 or abs(pair[0] - pair[1]) not in gaps,
        lambda pair: pair == least,
    )


def binheap(tool: Tool) -> Problem:
    def heap(least: int, depth: int) -> Any:
        def node(draw: Any) -> Any:
            head = draw(tool.integers(least, 1000))
            return head, *(draw(heap(head, depth - 1)) if depth else None for _ in range(2))

        return tool.optional(tool.composite(lambda draw: node(draw)))

    def listed(heap: Any) -> list[int]:
        return [heap[0], *listed(heap[2]), *listed(heap[1])] if heap else []

    def merged(a: Any, b: Any) -> Any:
        if not (a and b):
            return a or b
        return (a[0], merged(a[2], b), a[1]) if a[0] <= b[0] else (b[0], merged(b[2], a), b[1])

    def holds(heap: Any) -> bool:
        # The fault: what is left after the head is listed, not taken apart in order.
        return not heap or [heap[0], *listed(merged(heap[1], heap[2]))] == sorted(listed(heap))

    return Problem(heap(-1000, 4), holds, lambda heap: sorted(listed(heap)) == [0, 0, 0, 1])


PROBLEMS: dict[str, Callable[[Tool], Problem]] = {
    **{
        problem.__name__: problem
        for problem in [
            reverse,
            lengthlist,
            bound5,
            large_union_list,
            calculator,
            distinct,
            nestedlists,
            coupling,
            deletion,
            binheap,
        ]
    },
    "difference_zero": difference(range(1), (10, 10)),
    "difference_small": difference(range(1, 5), (10, 6)),
    "difference_one": difference(range(1, 2), (10, 9)),
}
