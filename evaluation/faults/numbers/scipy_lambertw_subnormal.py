"""lambertw() returns NaN for very small arguments."""

SOURCE = "scipy/scipy#16291"
REQUIRES = ["scipy==1.9.3", "numpy==1.23.5"]
INPUTS = [("re", "any_real"), ("im", "any_real")]
WITNESS = (1e-316, 0.0)


def holds(re, im):
    import cmath

    from scipy.special import lambertw

    return not cmath.isnan(lambertw(complex(re, im)))
