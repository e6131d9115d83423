// Built with UndefinedBehaviorSanitizer. The program's hook and vppart both hear of a report.
#include <vppart.hpp>

#include <climits>

static int reports = 0;

extern "C" void __ubsan_on_report() {
    ++reports;
#ifdef __clang__
    vppart_on_ubsan_report();
#endif
}

int main() {
    const auto result = vppart::check(vppart::integer("n", 0, 50), [](int n) {
        const volatile int sum = n + (INT_MAX - 41);
        static_cast<void>(sum);
    });
    return reports > 0 && result.input() == std::tuple(42) ? 0 : 1;
}
