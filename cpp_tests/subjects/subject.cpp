#include "subjects/subject.hpp"

#include <cstdio>
#include <random>

namespace subjects {

void expect_near(double actual, double expected, double tolerance) {
    if (!(std::abs(actual - expected) <= tolerance * std::abs(expected))) {
        char message[128];
        std::snprintf(message, sizeof message, "the original gives %.17g, not %.17g", actual,
                      expected);
        throw std::runtime_error(message);
    }
}

void for_random_integers(std::size_t count, int lo, int hi, void (*check)(const int *values)) {
    constexpr int cases = 50'000;
    std::mt19937 random(1);
    std::vector<int> values(count);
    for (int i = 0; i < cases; ++i) {
        for (int &value : values) {
            value = lo + static_cast<int>(random() % static_cast<unsigned>(hi - lo + 1));
        }
        try {
            check(values.data());
        } catch (const std::runtime_error &error) {
            std::string message = std::string(error.what()) + ", for";
            for (const int value : values) {
                message += " " + std::to_string(value);
            }
            throw std::runtime_error(message);
        }
    }
}

} // namespace subjects
