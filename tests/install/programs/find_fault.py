import sys

from vppart import check, integer, list_of

inputs = integer("n", 0, 100_000), list_of("digits", integer("digit", 0, 9))
result = check(lambda n, digits: n < 4242 or len(digits) < 2, *inputs)
print(result)
sys.exit(not result.passed)
