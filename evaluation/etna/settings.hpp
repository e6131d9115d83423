// The command line of a workload's program.
#pragma once

#include <cstdlib>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "workload.hpp"

namespace etna {

inline std::vector<std::string> split(const std::string &text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

// One column of the table.
struct Entrant {
    Kind kind;
    std::string contender;
};

struct Settings {
    long seeds = 5, first_seed = 1, budget = 20000;
    int numbers = 0;
    bool shapes = false, check = false;
    std::vector<std::string> contenders = {"auto", "hunt", "rapidcheck"};
    std::vector<Kind> kinds = {type_based, constructed};

    std::vector<Entrant> entrants() const {
        std::vector<Entrant> all;
        for (const Kind kind : kinds) {
            for (const auto &contender : contenders) {
                all.push_back({kind, contender});
            }
        }
        return all;
    }

    // Each task has seeds of its own, so that luck is not shared.
    Trial trial(Kind kind, int task, long repeat) const {
        return {kind, std::uint64_t(first_seed + repeat) * 1000 + task, budget};
    }
};

inline long parse_count(const std::string &option, const std::string &text, int least) {
    int count = 0;
    std::istringstream stream(text);
    if (!(stream >> count) || !stream.eof() || count < least) {
        throw std::invalid_argument(option + " needs a number of at least " +
                                    std::to_string(least) + ", not '" + text + "'");
    }
    return count;
}

inline std::vector<Kind> parse_kinds(const std::string &text) {
    std::vector<Kind> kinds;
    for (const auto &name : split(text, ',')) {
        if (name != kind_names[type_based] && name != kind_names[constructed]) {
            throw std::invalid_argument("inputs are type-based or constructed, not '" + name + "'");
        }
        kinds.push_back(name == kind_names[type_based] ? type_based : constructed);
    }
    return kinds;
}

inline Settings parse_settings(int argc, char **argv) {
    Settings settings;
    for (int place = 1; place < argc; ++place) {
        const std::string option = argv[place];
        const auto value = [&]() -> std::string {
            if (++place == argc || !*argv[place]) {
                throw std::invalid_argument(option + " needs a value");
            }
            return argv[place];
        };
        if (option == "--seeds") {
            settings.seeds = parse_count(option, value(), 1);
        } else if (option == "--first-seed") {
            settings.first_seed = parse_count(option, value(), 0);
        } else if (option == "--budget") {
            settings.budget = parse_count(option, value(), 1);
        } else if (option == "--numbers") {
            settings.numbers = static_cast<int>(parse_count(option, value(), 1));
        } else if (option == "--with") {
            settings.contenders = split(value(), ',');
        } else if (option == "--inputs") {
            settings.kinds = parse_kinds(value());
        } else if (option == "--shapes") {
            settings.shapes = true;
        } else if (option == "--check") {
            settings.check = true;
        } else {
            throw std::invalid_argument(
                "there is no option " + option +
                "\noptions: --seeds N, --first-seed S, --budget N, --numbers N, --shapes, "
                "--check,\n"
                "--with rapidcheck,STRATEGY,..., --inputs type-based,constructed");
        }
    }
    return settings;
}

} // namespace etna
