// What a property can say of the test that its thread is running.
#pragma once

#include "../vppart.hpp"

#ifdef VPPART_HAS_CPP17
// On a thread that runs no property, these do nothing.
namespace vppart::this_test {

// Says how near the test came to failing: higher is nearer. The search climbs it, and the report of
// a pass gives the highest. Of several calls the highest counts, and NaN does not.
inline void target(double score) {
    vppart_case_target(detail::RunningTest::get(), score);
}

// Reports something that the test did, such as an output of a simulation. The search spreads its
// tests over the values of each name.
inline void feature(const char *name, double value) {
    vppart_case_feature(detail::RunningTest::get(), name, value);
}

// The report says what share of the tests had each label.
inline void label(const std::string &text) {
    vppart_case_label(detail::RunningTest::get(), text.c_str());
}

} // namespace vppart::this_test
#endif
