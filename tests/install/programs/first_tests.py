import sys
from itertools import islice

from vppart import Generator, integer, log_real, real

axes = real("angle", 0, 360), log_real("radius", 1e-3, 1e3), integer("turns", -10, 10)
for test in islice(Generator(*axes, seed=42), int(sys.argv[1])):
    print(*test)
