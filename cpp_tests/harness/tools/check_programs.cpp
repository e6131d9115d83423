// Checks every program: its original's values, its witness and its failure rate.
#include "harness/program.hpp"

#include <cmath>
#include <cstdio>
#include <set>
#include <stdexcept>

namespace {

using harness::Kind;
using harness::Program;

void check_witness_is_in_domain(const Program &program) {
    for (std::size_t i = 0; i < program.axes.size(); ++i) {
        const harness::Axis &axis = program.axes[i];
        if (program.witness.at(i) < axis.lo || program.witness[i] > axis.hi) {
            throw std::runtime_error("the witness is outside the axis " + axis.name);
        }
    }
}

// Samples until `expected` failures are due. At 200, the factor of 2 is 7 standard errors away.
void check_rate(const Program &program, double expected) {
    const auto samples = static_cast<std::uint64_t>(expected / program.reference_rate);
    const std::uint64_t failures = harness::count_failures(program, 1, samples);
    if (std::abs(std::log2(static_cast<double>(failures) / expected)) > 1) {
        throw std::runtime_error(std::to_string(failures) + " of " + std::to_string(samples) +
                                 " inputs fail, not within a factor of 2 of the reference rate");
    }
}

void check_subject(const Program &subject) {
    subject.verify();
    if (!subject.witness_fails()) {
        throw std::runtime_error("the mutant agrees with the original on the witness");
    }
    check_rate(subject, 200);
}

// The rate is the host library's business, but a property that most inputs break is itself wrong.
void check_fault(const Program &fault) {
    constexpr std::uint64_t samples = 2000;
    if (harness::count_failures(fault, 1, samples) > samples / 2) {
        throw std::runtime_error("most inputs fail");
    }
    // Boost 1.74 fails one of its own assertions here.
    const harness::Input no_reference{23, 0.92054427175809428, -0.90716960880909814};
    if (fault.name == "hyperg_1F1" && fault.fails(no_reference.data())) {
        throw std::runtime_error("a failure of Boost, the reference, is held against GSL");
    }
    if (!fault.witness_fails()) {
        std::printf("%s: the witness passes, so this host's library is probably fixed\n",
                    fault.name.c_str());
    }
}

} // namespace

int main() {
    std::set<std::string> names;
    int failed = 0;
    for (const Program &program : harness::programs()) {
        try {
            if (!names.insert(program.name).second) {
                throw std::runtime_error("two programs have this name");
            }
            check_witness_is_in_domain(program);
            program.kind == Kind::subject ? check_subject(program) : check_fault(program);
        } catch (const std::exception &error) {
            std::printf("FAILED %s: %s\n", program.name.c_str(), error.what());
            ++failed;
        }
    }
    std::printf("%zu programs checked, %d failed\n", names.size(), failed);
    return failed == 0 && !names.empty() ? 0 : 1;
}
