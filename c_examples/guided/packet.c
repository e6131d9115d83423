/* A fault behind a magic number, a type and a length. No test would come to it by chance, but the
 * search sees what the reader compares its input with:
 *
 *     cc packet.c $(pkg-config --cflags --libs vppart-coverage) */
#include <stdio.h>
#include <string.h>
#include <vppart.h>

enum { HEADER_BYTES = 8, NAME_BYTES = 16 };

/* The code under test. It gives the bytes of the name that it would copy, with their NUL. */
static size_t name_bytes(const uint8_t *packet, size_t size) {
    if (size < HEADER_BYTES || memcmp(packet, "PKT1", 4) != 0)
        return 0;
    switch (packet[4] << 8 | packet[5]) {
    case 0x0100: /* ping */
    case 0x0200: /* close */
        return 0;
    case 0x7A31: { /* hello */
        size_t length = (size_t)(packet[6] << 8 | packet[7]);
        return length > NAME_BYTES ? 0 : length + 1;
    }
    default:
        return 0;
    }
}

static vppart_outcome name_fits(vppart_case *test, void *userdata) {
    size_t size;
    const uint8_t *packet = vppart_draw_bytes(test, 0, 256, &size);
    (void)userdata;
    if (!vppart_case_end_input(test, NULL))
        return VPPART_DISCARDED;
    return name_bytes(packet, size) <= NAME_BYTES;
}

int main(void) {
    vppart_config *config = vppart_config_new();
    vppart_report *report = NULL;
    int error = vppart_config_add_input(config, "packet") ||
                vppart_config_set_max_tests(config, 100000) ||
                vppart_config_set_repeatable(config, true) ||
                vppart_check_cases(config, "the name fits", name_fits, NULL, &report);
    int found = !error && !vppart_report_passed(report);

    puts(error ? vppart_last_error() : vppart_report_text(report));
    vppart_report_free(report);
    vppart_config_free(config);
    return found ? 0 : 1; /* This example is meant to find the fault. */
}
