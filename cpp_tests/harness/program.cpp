#include "harness/program.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>
#include <tuple>

namespace harness {
namespace {

// Written only before main, by registrations, so that readers need no lock.
std::vector<Program> &registry() {
    static std::vector<Program> all;
    return all;
}

bool precedes(const Program &a, const Program &b) {
    return std::forward_as_tuple(a.kind, a.axes.size(), a.name) <
           std::forward_as_tuple(b.kind, b.axes.size(), b.name);
}

// Not <random>'s distributions, whose values differ between standard libraries.
double draw(const Axis &axis, std::mt19937_64 &random) {
    const double unit = static_cast<double>(random() >> 11) * 0x1p-53;
    switch (axis.scale) {
    case Scale::log:
        return axis.lo * std::pow(axis.hi / axis.lo, unit);
    case Scale::integer:
        return axis.lo + std::floor(unit * (axis.hi - axis.lo + 1));
    case Scale::real:
        break;
    }
    return axis.lo + unit * (axis.hi - axis.lo);
}

} // namespace

const std::vector<Program> &programs() {
    return registry();
}

const Program &program_named(const std::string &name) {
    std::string known;
    for (const Program &program : programs()) {
        if (program.name == name) {
            return program;
        }
        known += " " + program.name;
    }
    throw std::invalid_argument("no program is named '" + name + "'; there are:" + known);
}

Registration::Registration(Program program) {
    auto &all = registry();
    const auto place = std::upper_bound(all.begin(), all.end(), program, precedes);
    all.insert(place, std::move(program));
}

std::uint64_t count_failures(const Program &program, std::uint64_t seed, std::uint64_t samples) {
    std::mt19937_64 random(seed);
    Input input(program.axes.size());
    std::uint64_t failures = 0;
    for (std::uint64_t sample = 0; sample < samples; ++sample) {
        for (std::size_t i = 0; i < input.size(); ++i) {
            input[i] = draw(program.axes[i], random);
        }
        failures += program.fails(input.data());
    }
    return failures;
}

} // namespace harness
