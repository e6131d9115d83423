// The hook that UndefinedBehaviorSanitizer calls as it makes a report.
#pragma once

#include "../vppart.h"

// Clang links its runtime first, whose weak hook would win over this one.
#if defined(__GNUC__) && !defined(__clang__) && defined(__ELF__) && !defined(VPPART_NO_UBSAN_HOOK)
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
