// What every fault that uses Boost needs. Include it before any of Boost's headers.
#pragma once

#ifdef BOOST_ASSERT
#error "faults/boost.hpp must come before Boost's own headers"
#endif

// Boost's assertions fail on some boundary inputs, and would abort. With this they throw, like its
// other errors, whether or not NDEBUG is defined.
#define BOOST_ENABLE_ASSERT_HANDLER
#include <boost/assert.hpp>

#include <stdexcept>

inline void boost::assertion_failed(const char *expression, const char *, const char *, long) {
    throw std::logic_error(expression);
}

inline void boost::assertion_failed_msg(const char *, const char *message, const char *,
                                        const char *, long) {
    throw std::logic_error(message);
}
