// toml++, from Debian's libtomlplusplus-dev.
#define TOML_EXCEPTIONS 0
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

constexpr const char *GOALS[] = {
    "a key",   "true",     "a real", "a string",      "a list of two",
    "a table", "two keys", "a date", "a time of day", "a list of tables"};

unsigned look(const toml::node &node) {
    const auto *list = node.as_array();
    unsigned goals = (node.value_exact<bool>() == true) << 1 | node.is_floating_point() << 2 |
                     node.is_string() << 3 | (list && list->size() >= 2) << 4 |
                     node.is_date() << 7 | node.is_time() << 8 | node.is_array_of_tables() << 9;
    if (list) {
        for (const auto &element : *list) {
            goals |= look(element);
        }
    } else if (const auto *table = node.as_table()) {
        goals |= (table->size() >= 2) << 6;
        for (const auto &[key, value] : *table) {
            goals |= look(value) | value.is_value() | value.is_table() << 5;
        }
    }
    return goals;
}

unsigned reached(const std::string &text) {
    const auto result = toml::parse(text);
    return result ? look(result.table()) : 0;
}

#include "reach.hpp"
