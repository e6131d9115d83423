import sys

import vppart

result = vppart.check(lambda n: n < 4242, vppart.integer("n", 0, 100_000))
print(result)
sys.exit(not result.passed)
