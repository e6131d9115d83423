// Built with -fno-exceptions and -fno-rtti.
#include <vppart/drawn.hpp>

using namespace vppart;

int main() {
    const auto evens = Domain(integer("n", 0, 10000)).where([](int n) { return n % 2 == 0; });
    const auto result = check(evens, [](int n) { return assume(n % 3 != 0) && n < 4242; });
    std::cout << result;

    const auto odd = integer("n", 0, 99).filter([](int n) { return n % 2 == 1; });
    const auto list = odd.flat_map([](int n) { return drawn::vector("v", integer("m", n, n)); });
    const auto lists = check(Options().seed(1), list, [](std::vector<int> v) { return v.empty(); });
    std::cout << lists;
    if (lists.input() != std::tuple(std::vector{1}) || !generate(list).next()) {
        return 1;
    }
    return result.input() == std::tuple(4244) && generate(evens).next() ? 0 : 1;
}
