// The greatest common divisor of ten positive integers, as the product of their common primes.
// Where the mutant fails: GCD > 1.
#include "subjects/subject.hpp"

#include <algorithm>
#include <numeric>

namespace subjects {
namespace {

using Numbers = std::array<int, 10>;

int least_prime_factor(int n) {
    for (int factor = 2; factor * factor <= n; ++factor) {
        if (n % factor == 0) {
            return factor;
        }
    }
    return n;
}

int cal_gcd(Version version, Numbers numbers) {
    int divisor = 1;
    for (int rest = *std::min_element(numbers.begin(), numbers.end()); rest > 1;) {
        const int prime = least_prime_factor(rest);
        rest /= prime;
        if (std::all_of(numbers.begin(), numbers.end(), [=](int n) { return n % prime == 0; })) {
            divisor = mutate(version, AOR, divisor * prime, divisor + prime);
            for (int &n : numbers) {
                n /= prime;
            }
        }
    }
    return divisor;
}

void verify() {
    // The last value is a common factor: without one the answer is nearly always 1.
    for_random_integers(11, 1, 31, [](const int *v) {
        Numbers numbers{};
        int expected = 0;
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            numbers[i] = v[i] * v[10];
            expected = std::gcd(expected, numbers[i]);
        }
        expect_equal(cal_gcd(original, numbers), expected);
    });
}

const auto registration = subject<cal_gcd>(
    "calGCD", axes({"n1", "n2", "n3", "n4", "n5", "n6", "n7", "n8", "n9", "n10"}, 1, 1000), 934e-6,
    {2, 4, 6, 8, 10, 12, 14, 16, 18, 20}, verify);

} // namespace
} // namespace subjects
