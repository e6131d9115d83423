// What a property can say of, and draw from, the test that its thread is running.
#pragma once

#include "../vppart.hpp"

#ifdef VPPART_HAS_CPP17
#include "drawn/random_bits.hpp"

namespace vppart::detail {

inline vppart_case *test_to_draw_from() {
    if (!RunningTest::get()) {
        throw_error(VPPART_INVALID_ARGUMENT,
                    "this_test can draw only on the thread of a running property");
    }
    return RunningTest::get();
}

} // namespace vppart::detail

// On a thread that runs no property, `draw` and `rng` throw an Error, and the others do nothing.
namespace vppart::this_test {

// A value of an axis or input, which may depend on all that has happened so far. It shrinks and
// replays with the other inputs, and the report shows it.
template <class Part>
detail::ValueOf<Part> draw(const Part &part) {
#ifdef VPPART_HAS_EXCEPTIONS
    vppart_case *test = detail::test_to_draw_from();
    vppart_case_begin_input(test, name_of(part).c_str());
    auto value = detail::draw_once(test, part);
    assume(value && detail::end_input(test, *value));
    return std::move(*value);
#else
    static_assert(sizeof(part) == 0, "this_test::draw needs exceptions; use flat_map without them");
#endif
}

// A uniform random bit generator that draws from the test, so that what is made with it shrinks.
inline detail::RandomBits rng() {
    return detail::RandomBits(detail::test_to_draw_from());
}

// Adds a line that the report shows if this test is the shrunk failure.
inline void note(const std::string &text) {
    vppart_case_note(detail::RunningTest::get(), text.c_str());
}

// Within a command: gives `value` back, and has the report show it as the result of the call.
template <class T>
T returned(T value) {
    vppart_case *test = detail::RunningTest::get();
    if (const std::string text = detail::text_for(test, value); !text.empty()) {
        vppart_case_returned(test, text.c_str());
    }
    return value;
}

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
