/* Runs a property in the caller's own loop, so that the code under test is free to longjmp. */
#include <setjmp.h>
#include <stdio.h>
#include <vppart.h>

static jmp_buf on_error;

/* The code under test, which reports errors as libpng and Lua do. */
static void resize(int64_t width, int64_t height) {
    if (width * height > 65535)
        longjmp(on_error, 1);
}

static vppart_status run_one(vppart_runner *runner, int64_t width, int64_t height) {
    if (width < height)
        return vppart_runner_tell(runner, VPPART_DISCARDED, NULL);
    if (setjmp(on_error))
        return vppart_runner_tell(runner, VPPART_FAILED, "resize raised an error");
    resize(width, height);
    return vppart_runner_tell(runner, VPPART_PASSED, NULL);
}

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_runner *runner = NULL;
    vppart_report *report = NULL;
    vppart_value test[2];
    vppart_status status = VPPART_OK;
    int error = vppart_config_add_int(config, "width", 1, 1000) ||
                vppart_config_add_int(config, "height", 1, 1000) ||
                vppart_runner_new(config, "landscapes can be resized", &runner);

    while (!error && (status = vppart_runner_ask(runner, test, 2)) == VPPART_OK)
        error = run_one(runner, test[0].i64, test[1].i64);
    error = error || status != VPPART_EXHAUSTED || vppart_runner_report(runner, &report) ||
            vppart_report_input(report, test, 2);

    puts(error ? vppart_last_error() : vppart_report_text(report));
    vppart_report_free(report);
    vppart_runner_free(runner);
    vppart_config_free(config);
    /* This example is meant to find the smallest image that fails. */
    return error || test[0].i64 != 256 || test[1].i64 != 256;
}
