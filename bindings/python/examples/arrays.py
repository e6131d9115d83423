"""A property of NumPy's arrays: the variance of each column is never negative.

The shortcut, the mean of the squares less the square of the mean, loses that to rounding.
"""

from typing import Any

import numpy as np

from vppart import array_of, check, integer, real

SAMPLES = array_of("samples", np.float64, (integer("rows", 1, 50), 2), real("x", -1e9, 1e9))


def by_numpy(samples: Any) -> bool:
    return bool((samples.var(axis=0) >= 0).all())


def by_shortcut(samples: Any) -> bool:
    return bool(((samples**2).mean(axis=0) - samples.mean(axis=0) ** 2 >= 0).all())


if __name__ == "__main__":
    sound, unsound = check(by_numpy, SAMPLES, seed=1), check(by_shortcut, SAMPLES, seed=1)
    print(sound, unsound, sep="\n")
    raise SystemExit(0 if sound and not unsound else 1)
