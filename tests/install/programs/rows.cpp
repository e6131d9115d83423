#include <vppart/drawn.hpp>

#include <cstdio>

int main() {
    namespace drawn = vppart::drawn;
    const auto row =
        drawn::tuple("row", drawn::string("name", 0, 100), vppart::integer("count", -1000, 1000));
    return !vppart::check("round trip", drawn::vector("rows", row, 1, 100), [](const auto &rows) {
        const char *separator = "in hex: ";
        for (const auto &[name, count] : rows) {
            std::printf("%s", std::exchange(separator, "0a"));
            for (const char byte : name + "," + std::to_string(count)) {
                std::printf("%02x", static_cast<unsigned char>(byte));
            }
        }
        std::puts("");
        return false;
    });
}
