// What a subject is made of: one function that computes either the original or its mutant.
#pragma once

#include "harness/program.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace subjects {

using harness::Axis;
using harness::Input;
using harness::Registration;

constexpr double pi = 3.141592653589793;

enum Version { original, mutant };

// The paper's mutation operators, of those that a subject here uses.
enum Operator {
    AOR, // arithmetic operator replacement
    ROR, // relational operator replacement
    SVR, // scalar variable replacement
    CR,  // constant replacement
    SDL, // statement deletion
};

// Marks a place where the two versions differ.
template <class T>
constexpr T mutate(Version version, Operator, T unchanged, T changed) {
    return version == original ? unchanged : changed;
}

// Axes that share a range.
inline std::vector<Axis> axes(std::initializer_list<const char *> names, double lo, double hi) {
    std::vector<Axis> all;
    for (const char *name : names) {
        all.push_back({name, lo, hi});
    }
    return all;
}

// How a parameter is read from the input. The cast truncates an integer toward zero.
template <class T>
struct Parameter {
    static constexpr std::size_t width = 1;
    static T read(const double *&input) { return static_cast<T>(*input++); }
};

template <class T, std::size_t N>
struct Parameter<std::array<T, N>> {
    static constexpr std::size_t width = N * Parameter<T>::width;
    static std::array<T, N> read(const double *&input) {
        std::array<T, N> values{};
        for (T &value : values) {
            value = Parameter<T>::read(input);
        }
        return values;
    }
};

// Outputs are compared exactly, and NaN is the same as NaN.
template <class T>
bool same(T a, T b) {
    return a == b || (a != a && b != b);
}

template <class T, std::size_t N>
bool same(const std::array<T, N> &a, const std::array<T, N> &b) {
    for (std::size_t i = 0; i < N; ++i) {
        if (!same(a[i], b[i])) {
            return false;
        }
    }
    return true;
}

template <auto Function>
struct Versions;

template <class Output, class... Parameters, Output (*Function)(Version, Parameters...)>
struct Versions<Function> {
    static constexpr std::size_t dimension = (Parameter<Parameters>::width + ...);

    static bool differ(const double *input) {
        // The braces fix the order of reading.
        const std::tuple<Parameters...> arguments{Parameter<Parameters>::read(input)...};
        return std::apply(
            [](auto... values) {
                return !same(Function(original, values...), Function(mutant, values...));
            },
            arguments);
    }
};

// Registers `Function`, whose parameters after the version take the axes' values in order.
template <auto Function>
Registration subject(const std::string &name, const std::vector<Axis> &domain, double original_rate,
                     const Input &witness, void (*verify)()) {
    constexpr std::size_t dimension = Versions<Function>::dimension;
    if (domain.size() != dimension || witness.size() != dimension) {
        throw std::logic_error(name + " needs " + std::to_string(dimension) +
                               " axes, and as many values in its witness");
    }
    return Registration({name, harness::Kind::subject, domain, original_rate,
                         Versions<Function>::differ, witness, verify});
}

// For `verify`. Throws unless `actual` is within a relative tolerance of `expected`.
void expect_near(double actual, double expected, double tolerance);

// For `verify`. Throws unless the two integers or enumerators are equal.
template <class T>
void expect_equal(T actual, T expected) {
    expect_near(static_cast<double>(actual), static_cast<double>(expected), 0);
}

// For `verify`. Calls `check` on many seeded lists of `count` integers from [lo, hi].
void for_random_integers(std::size_t count, int lo, int hi, void (*check)(const int *values));

} // namespace subjects
