#include <stdio.h>
#include <vppart.h>

static vppart_outcome print_rows(vppart_case *test, void *userdata) {
    const char *separator = "in hex: ";
    (void)userdata;
    for (vppart_draw_list(test, 1, 100); vppart_draw_more(test); separator = "0a") {
        char count[16];
        size_t size = 0;
        vppart_draw_group(test);
        const char *name = vppart_draw_text(test, NULL, 0, 0, 100, &size);
        snprintf(count, sizeof count, ",%d", (int)vppart_draw_int(test, -1000, 1000));
        vppart_draw_end(test);
        fputs(separator, stdout);
        for (size_t index = 0; index < size; ++index) {
            printf("%02x", (unsigned char)name[index]);
        }
        for (const char *digit = count; *digit; ++digit) {
            printf("%02x", (unsigned char)*digit);
        }
    }
    puts("");
    return VPPART_FAILED;
}

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    const bool has_run = !vppart_config_add_input(config, "rows") &&
                         !vppart_check_cases(config, "round trip", print_rows, NULL, &report);
    vppart_report_free(report);
    vppart_config_free(config);
    return has_run ? 1 : 2;
}
