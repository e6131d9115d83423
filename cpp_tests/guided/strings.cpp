// The search gets past each way in which std::string and std::string_view compare.
#include <iostream>
#include <string_view>
#include <vppart/drawn.hpp>

using Text = const std::string &;
constexpr auto npos = std::string::npos;

const std::pair<const char *, bool (*)(Text)> guards[] = {
    {"==", [](Text text) { return text == "shutdown"; }},
    {"== of two strings", [](Text text) { return text == std::string("restart now"); }},
    {"compare", [](Text text) { return text.size() > 2 && text.compare(2, 5, "admin") == 0; }},
    {"find", [](Text text) { return text.find("<script>") != npos; }},
    {"rfind", [](Text text) { return text.rfind("Bearer ", 0) == 0; }},
    {"== of views", [](Text text) { return std::string_view(text) == "overflow"; }},
    {"find in a view", [](Text text) { return std::string_view(text).find("&&rm -") != npos; }},
};

int main() {
    int missed = 0;
    for (const auto &[name, guard] : guards) {
        const auto options =
            vppart::Options(name).max_tests(50'000).repeatable(true).announce(false);
        if (vppart::check(options, vppart::drawn::string("text"), std::not_fn(guard)).passed()) {
            std::cerr << "the search did not get past " << name << '\n';
            ++missed;
        }
    }
    return missed;
}
