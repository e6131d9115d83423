// The registry of programs under test. It needs nothing from vppart, so other tools can use it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace harness {

enum class Scale {
    real,    // uniform in [lo, hi)
    log,     // log-uniform in [lo, hi)
    integer, // the whole numbers of [lo, hi]
};

struct Axis {
    std::string name;
    double lo;
    double hi;
    Scale scale = Scale::real;
};

enum class Kind { subject, fault, widened_fault };

using Input = std::vector<double>;

struct Program {
    std::string name;
    Kind kind;
    std::vector<Axis> axes;
    // A subject's original's failure rate; for a fault, the rate in this box on Debian 12.
    double reference_rate;
    // Takes one value an axis. Thread-safe, and does not throw.
    bool (*fails)(const double *input);
    // An input that is known to fail, for as long as the fault is there.
    Input witness;
    // Subjects only: checks the original against independent values, and throws on a mismatch.
    void (*verify)() = nullptr;

    bool witness_fails() const { return fails(witness.data()); }
};

// Every program linked in, in order of kind, dimension and name.
const std::vector<Program> &programs();

// Throws std::invalid_argument if there is no such program.
const Program &program_named(const std::string &name);

// A constant of this type at namespace scope adds a program to the registry.
struct Registration {
    explicit Registration(Program program);
};

// The failures among `samples` inputs drawn uniformly from the program's axes.
std::uint64_t count_failures(const Program &program, std::uint64_t seed, std::uint64_t samples);

} // namespace harness
