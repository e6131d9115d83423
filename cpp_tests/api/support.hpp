// What the tests of the C++ interface share.
#pragma once

#include <gtest/gtest.h>
#include <vppart/drawn.hpp>
#include <vppart/flags.hpp>
#include <vppart/this_test.hpp>

#include <cstdlib>
#include <string>

inline vppart::Options seeded() {
    return vppart::Options().seed(1).announce(false);
}

inline testing::AssertionResult says(const std::string &text, const std::string &part) {
    if (text.find(part) == std::string::npos) {
        return testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
    }
    return testing::AssertionSuccess();
}

template <class Action>
testing::AssertionResult refuses(Action action, vppart_status status, const std::string &part) {
    try {
        static_cast<void>(action());
    } catch (const vppart::Error &error) {
        if (error.status() != status) {
            return testing::AssertionFailure() << error.status() << ": " << error.what();
        }
        return says(error.what(), part);
    }
    return testing::AssertionFailure() << "nothing was thrown";
}

// Sets an environment variable for as long as it lives.
class Variable {
public:
    Variable(const char *name, const std::string &value) : name_(name) {
        setenv(name, value.c_str(), 1);
    }
    Variable(const Variable &) = delete;
    ~Variable() { unsetenv(name_); }

private:
    const char *name_;
};
