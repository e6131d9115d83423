#include <stdio.h>
#include <vppart.h>

static vppart_outcome is_small(const vppart_value *test, size_t len, char *cause, void *userdata) {
    (void)len, (void)cause, (void)userdata;
    return test[0].i64 < 4242;
}

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    if (vppart_config_add_int(config, "n", 0, 100000) ||
        vppart_check(config, "n is small", is_small, NULL, &report)) {
        fprintf(stderr, "%s\n", vppart_last_error());
        return 2;
    }
    fputs(vppart_report_text(report), stdout);
    const bool passed = vppart_report_passed(report);
    vppart_report_free(report);
    vppart_config_free(config);
    return !passed;
}
