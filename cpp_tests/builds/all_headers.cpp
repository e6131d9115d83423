// A program's own names keep their meaning beside both namespaces, with every header included.
// The headers also bear the macros of windows.h.
// The standard ones come first, since only those of Windows are written for that.
#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <functional>
#include <iostream>
#include <limits>
#include <locale>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <sstream>
#include <thread>
#include <variant>
#include <vector>

#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))

#include <vppart/drawn.hpp>
#include <vppart/flags.hpp>
#include <vppart/fuzz.hpp>
#include <vppart/this_test.hpp>

using namespace std;
using namespace vppart;

int text, label, target, gen, program, command, bytes, object, input, flags, Input, Program,
    Failure;

template <class Function>
int check(Function) {
    return 1;
}

template <class Function>
int check(const string &, Function) {
    return 2;
}

int fuzz(const uint8_t *, size_t, int) {
    return 4;
}

int main() {
    text = label = target = gen = program = command = bytes = object = input = flags = 0;
    Input = Program = Failure = 0;
    const tuple<vector<string>, map<int, set<int>>, optional<int>, variant<int>, array<int, 1>> all;
    const auto property = [](int) { return true; };
    const int own = check(property) + check("name", property) + fuzz(nullptr, 0, 0);
    return own == 7 && get<0>(all).empty() && check(integer("n", 0, 9), property) ? 0 : 1;
}
