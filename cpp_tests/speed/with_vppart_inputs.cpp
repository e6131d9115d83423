// What compile_time.sh compiles: one property of a vector, with its input spelled out.
#include <vppart/drawn.hpp>

int main() {
    return !vppart::check(vppart::drawn::vector("v", vppart::integer<int>("n")),
                          [](const std::vector<int> &v) { return v.size() < 100000; });
}
