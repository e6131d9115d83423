// The command-line arguments of the programs built on the harness.
#pragma once

#include "harness/program.hpp"

#include <charconv>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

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

// The programs that these arguments name, or all if there is none.
inline std::vector<Program> chosen_programs(char **first, char **last) {
    std::vector<Program> chosen;
    for (; first != last; ++first) {
        chosen.push_back(program_named(*first));
    }
    return chosen.empty() ? programs() : chosen;
}

} // namespace harness
