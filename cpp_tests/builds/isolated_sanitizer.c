// Built with ThreadSanitizer, and with LeakSanitizer alone. Both let a faulty program go on.
// Usage: isolated_sanitizer TEXT, where the cause must have the text.
#include <vppart.h>

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static void *count(void *total) {
    ++*(int *)total;
    return NULL;
}

// From 6 on, it has a race and a leak.
static vppart_outcome counts(vppart_case *test, void *userdata) {
    (void)userdata;
    const bool is_sound = vppart_case_values(test)[0].i64 < 6;
    int *total = calloc(1, sizeof *total);
    pthread_t other;
    pthread_create(&other, NULL, count, total);
    if (!is_sound) {
        count(total);
    }
    pthread_join(other, NULL);
    void *volatile buffer = malloc(100);
    free(is_sound ? buffer : NULL);
    buffer = NULL;
    free(total);
    return VPPART_PASSED;
}

int main(int argc, char **argv) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    vppart_value n;
    const char *kind, *cause, *replay;
    const bool found = argc == 2 && !vppart_config_add_int(config, "n", 0, 7) &&
                       !vppart_config_set_isolation(config, 60) &&
                       !vppart_check_cases(config, "counts", counts, NULL, &report) &&
                       !vppart_report_failure(report, 0, &n, 1, &kind, &cause, &replay) &&
                       n.i64 == 6 && strstr(cause, argv[1]);
    vppart_report_free(report);
    vppart_config_free(config);
    return !found;
}
