// Built with UndefinedBehaviorSanitizer, by each compiler. It defines no hook.
#include <vppart.h>

#include <limits.h>
#include <stdio.h>
#include <string.h>

static void add_offset(int n) {
    const volatile int sum = n + (INT_MAX - 41);
    (void)sum;
}

static vppart_outcome adds(vppart_case *test, void *userdata) {
    (void)userdata;
    add_offset((int)vppart_case_values(test)[0].i64);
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

int main(void) {
#ifdef __x86_64__
    // The sanitizer would report the place only this once.
    add_offset(42);
    return fails_from_42(0) && fails_from_42(60) && fails_from_42(0) ? 0 : 1;
#else
    puts("Skipped: only on x86-64 is the sanitizer heard without a hook.");
#endif
}
