"""More made-up faults, in the form of edges.py. They were written to tune `hunt` on."""

import math

INT32 = ("int", -(2**31), 2**31 - 1)
INT64 = ("int", -(2**63), 2**63 - 1)
REAL = ("any_real",)

FAULTS = {
    "odd_past_2_to_53": ([INT64], lambda n: 2**53 < abs(n) < 2**54 and n % 2),
    "greatest_byte": ([INT32], lambda n: n == 255),
    "past_16_bits": ([INT64], lambda n: n == 65536),
    "greatest_uint32": ([INT64], lambda n: n == 2**32 - 1),
    "below_int32": ([INT64], lambda n: n == -(2**31) - 1),
    "teens": ([("int", 0, 10**9)], lambda n: 11 <= n % 100 <= 13 and n < 1000),
    "thousand": ([("int", 0, 10**12)], lambda n: n == 1000),
    "just_under_a_mebibyte": ([("int", 0, 2**50)], lambda n: 2**20 - 50 <= n < 2**20),
    "whole_pages": ([("int", 1, 10**9)], lambda n: n % 4096 == 0),
    "whole_days": ([("int", 1, 10**10)], lambda n: n % 86400 == 0 and n > 86400),
    "small_negative": ([INT64], lambda n: -60 < n < -9),
    "least_int64": ([INT64], lambda n: n == -(2**63)),
    "century_without_leap_day": (
        [("int", 1, 9999)],
        lambda n: n % 100 == 0 and n % 400 and n > 1582,
    ),
    "square": ([("int", 2, 10**12)], lambda n: n > 100 and math.isqrt(n) ** 2 == n),
    "wide_mask": ([("int", 1, 2**62)], lambda n: n > 2**40 and (n + 1) & n == 0),
    "many_nines": ([INT64], lambda n: n in (10**15 - 1, 10**16 - 1, 10**17 - 1, 10**18 - 1)),
    "half": ([REAL], lambda x: 1 < abs(x) < 1e6 and x % 1 == 0.5),
    "tenth": ([("real", 0, 1)], lambda x: x == 0.1),
    "just_under_one": ([("real", 0, 10)], lambda x: 0.9995 <= x < 1),
    "negative_fraction": ([REAL], lambda x: -1 < x < -0.01),
    "square_overflows": ([REAL], lambda x: 1e154 < x < 1e160),
    "near_the_greatest_double": ([REAL], lambda x: 1e307 < x < 1.7e308),
    "past_the_greatest_float": ([REAL], lambda x: 3.5e38 < x < 1e40),
    "twenty_two_digits": ([REAL], lambda x: 1e21 <= x < 1e22),
    "millionths": ([REAL], lambda x: 1e-7 < x < 1e-4),
    "rounds_to_a_thousand": ([("real", 0, 1e9)], lambda x: 999.5 <= x < 1000),
    "decimal_tie": (
        [("real", 0, 1000)],
        lambda x: repr(x)[::-1].find(".") == 3 and repr(x)[-1] == "5",
    ),
    "half_turns": ([("real", -720, 720)], lambda x: x != 0 and x % 180 == 0 and abs(x) < 720),
    "just_under_a_turn": ([("real", 0, 360)], lambda x: 359.99 < x < 360),
    "tiny_negative_angle": ([("real", -360, 360)], lambda x: -1e-14 < x < 0),
    "past_int64": ([REAL], lambda x: 2**63 <= x < 2**64),
    "sum_overflows_by_one": ([INT32, INT32], lambda a, b: a + b == 2**31),
    "twice": ([INT32, INT32], lambda a, b: a == 2 * b and b > 100),
    "divides": ([("int", 2, 10**9), ("int", 2, 10**9)], lambda a, b: a % b == 0 and a > b > 50),
    "negative_over_zero": ([INT64, INT64], lambda a, b: b == 0 and a < -1),
    "three_equal": ([INT32, INT32, INT32], lambda a, b, c: a == b == c and a > 100),
    "equal_fractions": ([REAL, REAL], lambda a, b: a == b and 1e-3 < abs(a) < 1e6 and a % 1),
    "nearly_equal": (
        [REAL, REAL],
        lambda a, b: a != b and abs(a - b) < 1e-9 * abs(a) and 1e-5 < abs(a) < 1e10,
    ),
    "quotient_overflows": ([REAL, REAL], lambda a, b: 1 < abs(a) < 1e9 and 0 < abs(b) < 1e-300),
    "both_tiny": ([REAL, REAL], lambda a, b: 0 < abs(a) < 1e-160 and 0 < abs(b) < 1e-160),
    "leap_day": (
        [("int", 1, 9999), ("int", 1, 12), ("int", 1, 31)],
        lambda y, m, d: y % 4 == 0 and m == 2 and d == 29,
    ),
    "day_366": (
        [("int", 1, 9999), ("int", 1, 12), ("int", 1, 31)],
        lambda y, m, d: y % 4 == 0 and m == 12 and d == 31,
    ),
    "first_hour": (
        [("int", 0, 23), ("int", 0, 59), ("int", 0, 59)],
        lambda h, m, s: h == 0 and m > 0 and s == 0,
    ),
    "noon": ([("int", 0, 23), ("int", 0, 59), ("int", 0, 59)], lambda h, m, s: h == 12 and m == 0),
    "right_triangle": ([("int", 1, 1000)] * 3, lambda a, b, c: a * a + b * b == c * c),
    "flat_triangle": ([("int", 1, 10**6)] * 3, lambda a, b, c: a + b == c and a != b),
    "same_point": (
        [("real", -90, 90), ("real", -180, 180)] * 2,
        lambda a, b, c, d: a == c and b == d and a % 1 and abs(a) > 1e-3,
    ),
    "negative_with_two_options": (
        [INT64, ("choice", list(range(7))), ("bool",)],
        lambda n, c, b: -1000 < n < 0 and c == 4 and b,
    ),
    "rounds_to_no_digits": ([REAL, ("int", 0, 20)], lambda x, p: p == 0 and 0.5 < abs(x) < 1),
    "shift_by_the_width": ([("int", 0, 2**32 - 1), ("int", 0, 64)], lambda a, s: s == 32 and a > 0),
    "first_is_one": (
        [("real", 0, 100), ("real", 0, 100), ("real", 0, 100)],
        lambda a, b, c: a == 1 and 2 < b < 90 and b % 1,
    ),
    "negative_whole_numbers": (
        [("real", -100, 100), ("real", -100, 100)],
        lambda a, b: a < -1 and a % 1 == 0 and b % 1 == 0 and b < 0 and a != b and min(a, b) > -100,
    ),
}
