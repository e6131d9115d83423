// The Jacobi elliptic functions sn, cn and dn of u, for the complementary parameter mc = 1 - m.
// Where the mutant fails: scattered evenly.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

using SnCnDn = std::array<double, 3>;

// Gauss's transformation takes the modulus to zero, where sn and cn are the sine and the cosine.
SnCnDn by_gauss_transformation(Version version, double u, double complementary_modulus) {
    std::array<double, 16> moduli{};
    std::size_t levels = 0;
    double mean = 1, geometric = complementary_modulus;
    while (std::abs(mean - geometric) > 1e-15 * mean && levels < moduli.size()) {
        moduli[levels++] = (mean - geometric) / (mean + geometric);
        geometric = std::sqrt(std::exchange(mean, (mean + geometric) / 2) * geometric);
    }

    double sn = std::sin(u * mean), cn = std::cos(u * mean), dn = 1;
    // Next to an odd quarter period, the first-order expansion is exact to rounding.
    if (std::abs(cn) < mutate(version, CR, 2.5e-11, 2.5e-3)) {
        return {std::copysign(1.0, sn), cn * complementary_modulus / mean, complementary_modulus};
    }
    while (levels > 0) {
        const double modulus = moduli[--levels];
        const double shift = modulus * sn * sn;
        sn *= (1 + modulus) / (1 + shift);
        cn *= dn / (1 + shift);
        dn = (1 - shift) / (1 + shift);
    }
    return {sn, cn, dn};
}

SnCnDn sncndn(Version version, double u, double mc) {
    if (mc > 0) {
        return by_gauss_transformation(version, u, std::sqrt(mc));
    }
    if (mc == 0) {
        return {std::tanh(u), 1 / std::cosh(u), 1 / std::cosh(u)};
    }
    // For m > 1, the reciprocal modulus swaps cn and dn.
    const double modulus = std::sqrt(1 - mc);
    const auto [sn, cn, dn] =
        by_gauss_transformation(version, u * modulus, std::sqrt(-mc) / modulus);
    return {sn / modulus, dn, cn};
}

void verify() {
    const double from_mpmath[][5] = {
        {0.7, 0.5, 0.624340090966217, 0.781152642453634, 0.897273495321325},
        {2, 0, 0.964027580075817, 0.26580222883408, 0.26580222883408},
        {-3, 1, -0.141120008059867, -0.989992496600445, 1},
        {12.5, 4000, -0.779355735598443, -0.6265817084705, 49.2947670151523},
        {-4321, 17, 0.909764516058274, -0.415124710564494, 3.77395596090626},
        {1.5, -0.25, 0.861763004747486, 0.5073110718766, 0.26777911524376},
        {250, -4999, 0.0115549831565162, 0.999933238953608, -0.576551664001701},
    };
    for (const auto &[u, mc, sn, cn, dn] : from_mpmath) {
        const SnCnDn actual = sncndn(original, u, mc);
        expect_near(actual[0], sn, 1e-9);
        expect_near(actual[1], cn, 1e-9);
        expect_near(actual[2], dn, 1e-9);
    }
    constexpr double quarter_period = 1.8540746773013719; // K(1/2)
    expect_near(sncndn(original, quarter_period, 0.5)[2], std::sqrt(0.5), 1e-15);
}

const auto registration =
    subject<sncndn>("sncndn", axes({"u", "mc"}, -5000, 5000), 1646e-6, {1.57, 1}, verify);

} // namespace
} // namespace subjects
