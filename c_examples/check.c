/* Tests a property through a callback, and prints the shrunk failure. */
#include <stdio.h>
#include <vppart.h>

/* The code under test. Its product wraps around for large amounts. */
static uint32_t percent_of(uint32_t amount, uint32_t percent) {
    return amount * percent / 100;
}

static vppart_outcome matches_wide_arithmetic(const vppart_value *test, size_t len, char *cause,
                                              void *userdata) {
    uint64_t amount = test[0].u64, percent = test[1].u64;
    uint32_t got = percent_of((uint32_t)amount, (uint32_t)percent);
    (void)len, (void)userdata;
    if (got == amount * percent / 100)
        return VPPART_PASSED;
    snprintf(cause, VPPART_CAUSE_SIZE, "percent_of gave %lu", (unsigned long)got);
    return VPPART_FAILED;
}

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    int error = vppart_config_add_uint(config, "amount", 0, 50000000) ||
                vppart_config_add_uint(config, "percent", 0, 100) ||
                vppart_check(config, "percent_of", matches_wide_arithmetic, NULL, &report);
    int found = !error && !vppart_report_passed(report);

    puts(error ? vppart_last_error() : vppart_report_text(report));
    vppart_report_free(report);
    vppart_config_free(config);
    return found ? 0 : 1; /* This example is meant to find the fault. */
}
