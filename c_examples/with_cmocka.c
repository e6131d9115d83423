/* Properties in a cmocka suite. cmocka's assertions longjmp, so they stay outside the callback. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <vppart.h>

/* The code under test. It is right only as long as the sum does not wrap around. */
static uint32_t midpoint(uint32_t a, uint32_t b) {
    return (a + b) / 2;
}

static vppart_outcome lies_between(const vppart_value *test, size_t len, char *cause,
                                   void *userdata) {
    uint32_t a = (uint32_t)test[0].u64, b = (uint32_t)test[1].u64, middle = midpoint(a, b);
    (void)len, (void)cause, (void)userdata;
    return (a <= middle && middle <= b) || (b <= middle && middle <= a);
}

/* Leaves the report in the test's state, for the teardown to free. */
static const vppart_report *check_up_to(uint32_t most, void **state) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    int error = vppart_config_add_uint(config, "a", 0, most) ||
                vppart_config_add_uint(config, "b", 0, most) ||
                vppart_check(config, "midpoint lies between", lies_between, NULL, &report);
    vppart_config_free(config);
    if (error)
        fail_msg("%s", vppart_last_error());
    return *state = report;
}

static int free_report(void **state) {
    vppart_report_free(*state);
    return 0;
}

static void holds_for_31_bits(void **state) {
    const vppart_report *report = check_up_to(INT32_MAX, state);
    if (!vppart_report_passed(report))
        fail_msg("%s", vppart_report_text(report));
}

static void breaks_where_the_sum_wraps(void **state) {
    vppart_value input[2];
    assert_int_equal(vppart_report_input(check_up_to(UINT32_MAX, state), input, 2), VPPART_OK);
    assert_int_equal(input[0].u64 + input[1].u64, (uint64_t)UINT32_MAX + 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(holds_for_31_bits, free_report),
        cmocka_unit_test_teardown(breaks_where_the_sum_wraps, free_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
