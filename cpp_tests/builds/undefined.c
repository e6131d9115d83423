// Built with UndefinedBehaviorSanitizer, by each compiler. It defines no hook.
#include <vppart.h>

#include <limits.h>
#include <stdio.h>
#include <string.h>

void __ubsan_on_report(void);

static vppart_outcome adds(vppart_case *test, void *userdata) {
    (void)userdata;
    const volatile int sum = (int)vppart_case_values(test)[0].i64 + (INT_MAX - 41);
    (void)sum;
    return VPPART_PASSED;
}

static bool fails_from_42(double timeout) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    vppart_value n;
    const char *kind, *cause, *replay;
    const bool found = !vppart_config_add_int(config, "n", 0, 50) &&
                       !vppart_config_set_isolation(config, timeout) &&
                       !vppart_check_cases(config, "adds", adds, NULL, &report) &&
                       !vppart_report_failure(report, 0, &n, 1, &kind, &cause, &replay) &&
                       n.i64 == 42 && strstr(cause, "integer overflow");
    vppart_report_free(report);
    vppart_config_free(config);
    return found;
}

// The library leaves the sanitizer's hook empty again.
static bool hook_is_idle(const unsigned char *before) {
    unsigned char now[5];
    memcpy(now, (const void *)(uintptr_t)__ubsan_on_report, sizeof now);
    const size_t until_return = before[0] == 0xC3 ? 1 : sizeof now;
    return memcmp(now, before, until_return) == 0;
}

int main(void) {
#ifdef __x86_64__
    unsigned char before[5];
    memcpy(before, (const void *)(uintptr_t)__ubsan_on_report, sizeof before);
    return fails_from_42(0) && fails_from_42(60) && fails_from_42(0) && hook_is_idle(before) ? 0
                                                                                             : 1;
#else
    puts("Skipped: only on x86-64 is the sanitizer heard without a hook.");
#endif
}
