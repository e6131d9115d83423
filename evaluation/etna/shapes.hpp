// What a contender's values look like, whatever the property.
#pragma once

#include <cmath>
#include <cstdio>
#include <utility>

#include "property.hpp"
#include "settings.hpp"

namespace etna {

// Prints how many of the values that come have each size, and how many of those are valid.
template <class W>
void show_shapes(const Settings &settings) {
    static std::map<int, std::pair<long, long>> counts;
    struct Counted : W {
        static bool valid(const typename W::Value &value) {
            const int size = W::size(value);
            auto &[all, accepted] = counts[size < 8 ? size : 1 << std::ilogb(size)];
            ++all;
            accepted += W::valid(value);
            return W::valid(value);
        }
    };
    const Search note = property<Counted>(+[](const typename W::Value &) { return true; });
    for (const Entrant &entrant : settings.entrants()) {
        Trial trial{entrant.kind, std::uint64_t(settings.first_seed), settings.budget};
        note(entrant.contender, trial);
        std::printf("%s, %s (least size: valid/all)\n ", kind_names[entrant.kind],
                    entrant.contender.c_str());
        for (const auto &[size, count] : std::exchange(counts, {})) {
            std::printf(" %d: %ld/%ld", size, count.second, count.first);
        }
        std::printf("\n");
    }
}

} // namespace etna
