// The Bessel function Jn(x) of integer order n >= 2.
// Where the mutant fails: n < |x| <= 80.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// The mean of cos(nt - x sin t) over half a turn; 64 points are enough up to x = 80.
double bessel_integral(Version version, int n, double x) {
    constexpr int points = 64;
    double sum = 0;
    for (int i = 0; i < points; ++i) {
        const double t = (i + 0.5) * pi / points;
        const double swing = x * std::sin(t);
        sum += std::cos(mutate(version, AOR, n * t - swing, n * t + swing));
    }
    return sum / points;
}

double hankel_expansion(int n, double x) {
    std::array<double, 4> sums{}; // of the terms whose index is 0, 1, 2 and 3 modulo 4
    double term = 1;
    for (int k = 0; std::abs(term) > 1e-16; ++k) {
        sums[k % 4] += term;
        term *= (4 * n * n - (2 * k + 1) * (2 * k + 1)) / (8 * (k + 1) * x);
    }
    const double phase = x - (2 * n + 1) * pi / 4;
    return std::sqrt(2 / (pi * x)) *
           ((sums[0] - sums[2]) * std::cos(phase) - (sums[1] - sums[3]) * std::sin(phase));
}

// Stable while the order stays below x.
double upward_recurrence(Version version, int n, double x) {
    const auto start = [=](int order) {
        return x <= 80 ? bessel_integral(version, order, x) : hankel_expansion(order, x);
    };
    const double two_over_x = 2 / x;
    double previous = start(0), current = start(1);
    for (int order = 1; order < n; ++order) {
        previous = std::exchange(current, order * two_over_x * current - previous);
    }
    return current;
}

// Miller's method: recur down from far above n, then scale so that J0 + 2 J2 + 2 J4 + ... = 1.
double downward_recurrence(int n, double x) {
    double above = 0, current = 1, wanted = 0, total = 0;
    for (int order = n + 70; order > 0; --order) {
        wanted = order == n ? current : wanted;
        total += order % 2 == 0 ? 2 * current : 0;
        above = std::exchange(current, 2 * order / x * current - above);
        if (std::abs(current) > 1e100) {
            for (double *value : {&above, &current, &wanted, &total}) {
                *value *= 1e-100;
            }
        }
    }
    return wanted / (total + current);
}

double bessj(Version version, int n, double x) {
    const double size = std::abs(x);
    if (size < 1e-8) {
        return std::pow(x / 2, n) / std::tgamma(n + 1);
    }
    const double value =
        size > n ? upward_recurrence(version, n, size) : downward_recurrence(n, size);
    return x < 0 && n % 2 == 1 ? -value : value;
}

void verify() {
    const double from_mpmath[][3] = {
        {2, 1e-9, 1.25e-19},
        {2, 1.5, 0.232087672144215},
        {3, -20, 0.0989013945604497},
        {40, 80, 0.00934147763114312},
        {41, -80.5, -0.0623232797582234},
        {100, 1, 8.43182878962671e-189},
        {299, 298, 0.0578036245979986},
        {299, 14999, 0.000585631078620854},
    };
    for (const auto &[n, x, expected] : from_mpmath) {
        expect_near(bessj(original, static_cast<int>(n), x), expected, 1e-9);
    }
}

const auto registration =
    subject<bessj>("bessj", {{"n", 2, 300}, {"x", -1000, 15000}}, 1236e-6, {3, 20}, verify);

} // namespace
} // namespace subjects
