// What a real fault is made of: a property of a library's function, and two boxes to test it in.
#pragma once

#include "harness/program.hpp"

namespace faults {

using harness::Scale;

struct Box {
    std::vector<harness::Axis> axes;
    double rate; // measured on Debian 12
};

// A constant of this type at namespace scope registers a fault in both of its boxes. The widened
// box extends each axis, on its own scale, by half its length at either end, but not past the
// function's domain.
class Fault {
public:
    Fault(const std::string &name, bool (*fails)(const double *), const harness::Input &witness,
          const Box &found, const Box &widened)
        : found_({name, harness::Kind::fault, found.axes, found.rate, fails, witness}),
          widened_({name + "-wide", harness::Kind::widened_fault, widened.axes, widened.rate, fails,
                    witness}) {}

private:
    harness::Registration found_;
    harness::Registration widened_;
};

} // namespace faults
