// A type that only a test framework is told how to print.
#pragma once

#include <string>

class Money {
public:
    explicit Money(int cents) : cents_(cents) {}

    int cents() const { return cents_; }
    std::string text() const { return "Money(" + std::to_string(cents_) + ")"; }

private:
    int cents_;
};
