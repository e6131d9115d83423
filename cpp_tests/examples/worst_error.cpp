// The worst error of functions of libm and Boost, found with a score and without one. The reference
// is the same function in long double. Usage: worst_error [SEEDS [TESTS]]
#include <vppart/this_test.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>

using namespace vppart;

namespace {

// Otherwise Boost itself computes in long double.
const boost::math::policies::policy<boost::math::policies::promote_double<false>> in_double;

// In units of the last place. A result that underflows has none to speak of.
double error_of(double got, long double exact) {
    if (std::fabs(exact) < DBL_MIN) {
        return 0;
    }
    const long double unit = std::ldexp(1.0L, std::ilogb(exact) - (DBL_MANT_DIG - 1));
    return static_cast<double>(std::fabs(got - exact) / unit);
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

struct Comparison {
    std::uint64_t seeds, tests;

    template <class Axes, class Error>
    void run(const char *name, const Axes &axes, Error error) const {
        std::vector<double> worst[2];
        std::uint64_t wins = 0;
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            for (const bool scored : {false, true}) {
                double &highest = worst[scored].emplace_back(0);
                const auto options = Options().seed(seed).strategy("hunt").announce(false);
                const auto result = check(Options(options).max_tests(tests), axes, [&](auto... x) {
                    const double ulps = error(x...);
                    highest = std::max(highest, ulps);
                    if (scored) {
                        this_test::target(ulps);
                    }
                });
                if (!result || (scored && result.highest_score() != highest)) {
                    throw std::runtime_error(result.message());
                }
            }
            wins += worst[true].back() > worst[false].back();
        }
        std::printf("| %s | %.3g | %.3g | %lu of %lu |\n", name, median(worst[false]),
                    median(worst[true]), wins, seeds);
    }
};

} // namespace

int main(int argc, char **argv) {
    const Comparison comparison{argc > 1 ? std::stoul(argv[1]) : 20,
                                argc > 2 ? std::stoul(argv[2]) : 1000};
    std::printf(
        "The worst error in %lu tests, in units of the last place: the median of the seeds.\n\n"
        "| Function | No score | Score | Seeds where the score finds worse |\n"
        "|---|--:|--:|--:|\n",
        comparison.tests);
    comparison.run("libm j0(x), x in [0, 100)", real("x", 0.0, 100.0),
                   [](double x) { return error_of(j0(x), j0l(x)); });
    comparison.run("libm tgamma(x), x in [0.1, 170)", real("x", 0.1, 170.0),
                   [](double x) { return error_of(tgamma(x), tgammal(x)); });
    comparison.run("Boost gamma_q(a, x), both in [0.1, 1000)",
                   Domain(real("a", 0.1, 1000.0), real("x", 0.1, 1000.0)), [](double a, double x) {
                       return error_of(boost::math::gamma_q(a, x, in_double),
                                       boost::math::gamma_q<long double, long double>(a, x));
                   });
}
