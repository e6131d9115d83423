// A fault behind two keywords and a port. Nothing in this file asks for guidance:
//
//     c++ -std=c++17 router.cpp $(pkg-config --cflags --libs vppart-coverage)
#include <iostream>
#include <vppart/drawn.hpp>

using namespace vppart;

// The code under test.
int status_of(const std::string &verb, const std::string &path, int port) {
    if (verb == "PROPFIND" && path.find("/.git/") != std::string::npos) {
        return port == 8443 ? 500 : 403;
    }
    return verb == "GET" ? 200 : 405;
}

int main() {
    const auto result =
        check(Options("no server error").max_tests(100'000).repeatable(true), drawn::string("verb"),
              drawn::string("path"), integer("port", 0, 65535),
              [](const std::string &verb, const std::string &path, int port) {
                  return status_of(verb, path, port) < 500;
              });
    std::cout << result;
    return result.passed() ? 1 : 0; // This example is meant to find the fault.
}
