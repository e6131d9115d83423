// The command-line arguments of the programs built on the harness.
#pragma once

#include <charconv>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace harness {

inline std::uint64_t parse_count(const std::string &name, const std::string &text,
                                 std::uint64_t least) {
    std::uint64_t count = 0;
    const char *last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, count);
    if (error != std::errc() || end != last || count < least) {
        throw std::invalid_argument(name + " is '" + text + "', but must be a whole number from " +
                                    std::to_string(least) + " to 2^64 - 1");
    }
    return count;
}

} // namespace harness
