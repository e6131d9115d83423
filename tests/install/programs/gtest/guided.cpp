#include <iostream>
#include <vppart/drawn.hpp>

using namespace vppart;

int main() {
    const auto result =
        check(Options("routes").max_tests(5000).repeatable(true), drawn::string("verb"),
              integer("n", 0, 100000),
              [](const std::string &verb, int n) { return verb != "PROPFIND" || n < 4242; });
    std::cout << result;
    return result.passed() ? 0 : 1;
}
