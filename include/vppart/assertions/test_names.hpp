// Names for the checks that a framework's test makes without giving one.
#pragma once

#include "../label.hpp"
#include "framework.hpp"

namespace vppart::detail {

// Its address stands for the type.
template <class>
inline char type_mark = 0;

// The name of the running test and of its sections, or "" if there is none.
inline std::string running_test_name(Framework *preferred) {
    std::string name = preferred ? preferred->full_test_name() : "";
    for (Framework *each = Framework::first(); each && name.empty(); each = each->next()) {
        name = each->can_be_asked() ? each->full_test_name() : "";
    }
    // The library knows UTF-8 when it sees it.
    const std::string text = c_text(name, true);
    const bool is_utf8 =
        vppart_config_add_former_name(new_config().get(), text.c_str()) == VPPART_OK;
    return is_utf8 ? text : c_text(name, false);
}

// The test's first property has its name, and later ones add " #2" and so on. A property is known
// by its `type` and its `former_name`, so a loop or a repeated test gives it the same name again.
inline std::string name_in_test(const std::string &test, const void *type,
                                const std::string &former_name) {
    struct Named {
        std::string test;
        const void *type;
        std::string former_name;
    };
    static std::vector<Named> all;
    const std::lock_guard lock(framework_mutex());
    std::size_t number = 1;
    const auto found = std::find_if(all.begin(), all.end(), [&](const Named &other) {
        const bool is_it = other.type == type && other.former_name == former_name;
        number += other.test == test && !is_it;
        return other.test == test && is_it;
    });
    if (found == all.end()) {
        all.push_back({test, type, former_name});
    }
    return number == 1 ? test : test + " #" + std::to_string(number);
}

} // namespace vppart::detail
