// What a workload and the harness share.
//
// A workload W has the type `W::Value`, its precondition `W::valid` and its `W::size`, and makes
// values with `W::for_vppart(kind, name)` and `W::for_rapidcheck(kind)`.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include <rapidcheck.h>
#include <vppart.hpp>
#include <vppart/drawn.hpp>

namespace etna {

// Values come from their types alone, or are made so that they are valid.
enum Kind { type_based, constructed };
inline const char *const kind_names[] = {"type-based", "constructed"};

inline int mutant = 0;  // 0 is the correct code
inline int numbers = 0; // keys and indices are below this, or any int if it is 0

inline auto number_for_vppart(const std::string &name) {
    return numbers ? vppart::integer(name, 0, numbers - 1) : vppart::integer<int>(name);
}

inline rc::Gen<int> number_for_rapidcheck() {
    return numbers ? rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, numbers))
                   : rc::gen::arbitrary<int>();
}

// Code under test throws it to fail the property.
struct Broken {};

struct Mutant {
    int id;
    const char *name;
    const char *breaks; // names of properties, with spaces between
};

// One search. It is ended by a failure, which is feigned once the budget is spent.
struct Trial {
    Kind kind;
    std::uint64_t seed;
    long budget;
    long calls = 0, valid = 0;
    bool solved = false;

    bool is_over() const { return solved || calls >= budget; }
};

// A contender is "rapidcheck", or the name of one of vppart's strategies.
using Search = std::function<void(const std::string &contender, Trial &)>;
using Properties = std::map<std::string, Search>;

} // namespace etna
