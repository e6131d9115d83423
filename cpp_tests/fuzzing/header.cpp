// One property as a libFuzzer target, or with -DSHRINK as a check that shrinks what that has found.
#include <vppart/fuzz.hpp>

using namespace vppart;

// The code under test. Only a fuzzer, which sees the comparisons, finds the way to its fault.
bool accepts(const std::string &name, const std::vector<int> &sizes) {
    return name.compare(0, 7, "Upgrade") != 0 || sizes.size() < 2;
}

const Domain headers(drawn::string("name"), drawn::vector("sizes", integer("size", 0, 999)));

#ifdef SHRINK
int main() {
    const auto result = check("accepts", headers, accepts);
    std::cout << result;
    return result.passed() ? 0 : 1;
}
#else
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
    return fuzz(data, size, headers, accepts);
}
#endif
