// The hook that UndefinedBehaviorSanitizer calls as it makes a report.
#pragma once

#include "../vppart.h"

#if defined(__GNUC__) && defined(__ELF__) && defined(VPPART_NO_UBSAN_HOOK)
namespace vppart::detail {

// The library looks for this symbol, and then leaves the sanitizer's own hook as it is.
[[gnu::weak, gnu::visibility("default")]] void no_ubsan_hook() __asm__("vppart_no_ubsan_hook");

void no_ubsan_hook() {}

} // namespace vppart::detail

// Clang links its runtime first, whose weak hook would win over this one. There, and in C, the
// library redirects the runtime's hook.
#elif defined(__GNUC__) && !defined(__clang__) && defined(__ELF__)
// A hook that the program defines later in this file takes another name, and is called from here.
// One in a file without this header replaces this weak one.
#define __ubsan_on_report vppart_programs_ubsan_hook

namespace vppart::detail {

[[gnu::weak]] void programs_ubsan_hook() __asm__("vppart_programs_ubsan_hook");
[[gnu::weak, gnu::visibility("default")]] void ubsan_hook() __asm__("__ubsan_on_report");

void ubsan_hook() {
    vppart_on_ubsan_report();
    if (programs_ubsan_hook) {
        programs_ubsan_hook();
    }
}

} // namespace vppart::detail
#endif
