// What compile_time.sh compiles: one property of a vector, with its input inferred.
#include <vppart/drawn.hpp>

int main() {
    return !vppart::check([](const std::vector<int> &v) { return v.size() < 100000; });
}
