"""Made-up faults at classic edges. Each is its inputs, and the condition under which it fails."""

INT32 = ("int", -(2**31), 2**31 - 1)
INT64 = ("int", -(2**63), 2**63 - 1)
REAL = ("any_real",)

FAULTS = {
    "both_small": ([INT64, INT64], lambda a, b: 1 < a < 100 and 1 < b < 100),
    "equal": ([INT64, INT64], lambda a, b: a == b and abs(a) > 1000),
    "exp_overflow": ([REAL], lambda x: 600 < x < 800),
    "just_under_a_million": ([("int", 0, 10**12)], lambda n: 999_500 <= n <= 999_999),
    "least_by_minus_one": ([INT32, INT32], lambda a, b: a == -(2**31) and b == -1),
    "negated": ([INT32, INT32], lambda a, b: a == -b and abs(a) > 1000),
    "negative_zero": ([("real", -1.0, 1.0)], lambda x: str(x) == "-0.0"),
    "neighbours": ([("int", 1, 10**9)] * 2, lambda a, b: a >= 10 and abs(a - b) == 1),
    "octave": ([INT64], lambda n: 2**32 + 99 < n < 2**33 and n % 2 == 1),
    "past_exact_integers": ([REAL], lambda x: 1e15 < x < 1e17),
    "small": ([INT64], lambda n: 2 <= n <= 9),
    "subnormal": ([REAL], lambda x: 0 < abs(x) < 2.2e-308),
    "tiny": ([("real", 0.0, 1000.0)], lambda x: 1e-20 < x < 1e-10),
    "upper_bound": ([("real", -90.0, 90.0), ("real", -180.0, 180.0)], lambda lat, lon: lat == 90.0),
    "whole_hours": ([("int", 1, 10**9)], lambda n: n % 3600 == 0),
    "word_edge": ([INT64], lambda n: n == 2**31),
}
