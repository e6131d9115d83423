// Catch2's SECTION and doctest's SUBCASE.
#pragma once

#include <optional>

#include "framework.hpp"

namespace vppart::detail {

// A framework runs its whole test again for each section and each generated value. Within a
// property, those would be tried on one input, or on none. So this fails the property that the
// thread is running, and returns whether there is one.
inline bool refuse_in_property(const char *framework, const char *macro, const char *file,
                               long line) {
    return Assertions::are_of_this_thread() &&
           Assertions::fail(framework, file, line, false,
                            std::string(macro) + " cannot be used within a property, since it " +
                                "would not be run for every input. Put it around the check.");
}

inline void refuse_catch2_generate(const char *file, long line) {
    if (!Assertions::may_generate_at(line)) {
        refuse_in_property("Catch2", "GENERATE", file, line);
    }
}

// Outside a property it is the framework's `Own`, and is part of the names of the checks in it.
template <class Own>
class Section {
public:
    Section(const Section &) = delete;

    ~Section() {
        if (*this) {
            framework_.leave_section();
        }
    }

    explicit operator bool() const { return own_ && *own_; }

protected:
    template <class... Arguments>
    Section(Framework &framework, const char *macro, Site site, const std::string &name,
            Arguments &&...arguments)
        : framework_(framework) {
        if (!refuse_in_property(framework.name(), macro, site.file, site.line) &&
            own_.emplace(std::forward<Arguments>(arguments)...)) {
            framework.enter_section(name);
        }
    }

private:
    Framework &framework_;
    std::optional<Own> own_;
};

} // namespace vppart::detail
