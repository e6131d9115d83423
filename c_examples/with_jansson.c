// A round trip of JSON through the library Jansson: any value that is written is read back equal.
//
// JSON allows a NUL in the key of an object, and Jansson writes one, but will not read it. This
// program expects to find that, and then to find nothing more among keys of letters.
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <vppart.h>

static json_t *draw_json(vppart_case *test, const vppart_pattern *keys);

static json_t *draw_scalar(vppart_case *test) {
    static const char *const kinds[] = {"null", "true", "integer", "real", "string"};
    json_t *value = json_null();
    size_t size = 0;
    switch (vppart_draw_variant(test, kinds, 5)) {
    case 1:
        value = json_true();
        break;
    case 2:
        value = json_integer(vppart_draw_int(test, INT64_MIN, INT64_MAX));
        break;
    case 3:
        value = json_real(vppart_draw_real(test, -INFINITY, INFINITY));
        break;
    case 4: {
        const char *text = vppart_draw_text(test, NULL, 0, 0, SIZE_MAX, &size);
        value = json_stringn(text, size);
    }
    }
    vppart_draw_end(test);
    return value;
}

static json_t *draw_container(vppart_case *test, const vppart_pattern *keys) {
    static const char *const kinds[] = {"array", "object"};
    json_t *value;
    if (vppart_draw_variant(test, kinds, 2) == 0) {
        value = json_array();
        for (vppart_draw_list(test, 0, SIZE_MAX); vppart_draw_more(test);) {
            json_array_append_new(value, draw_json(test, keys));
        }
    } else {
        value = json_object();
        for (vppart_draw_dict(test, 0, SIZE_MAX); vppart_draw_more(test);) {
            size_t size = 0;
            const char *key = vppart_draw_matching(test, keys, &size);
            json_object_setn_new(value, key, size, draw_json(test, keys));
        }
    }
    vppart_draw_end(test);
    return value;
}

static json_t *draw_json(vppart_case *test, const vppart_pattern *keys) {
    json_t *value = vppart_draw_recursion(test) ? draw_container(test, keys) : draw_scalar(test);
    vppart_draw_end(test);
    return value;
}

static vppart_outcome round_trips(vppart_case *test, void *keys) {
    json_t *value = draw_json(test, keys), *again = NULL;
    char *text = json_dumps(value, JSON_ENCODE_ANY);
    const bool is_to_run = vppart_case_end_input(test, text);
    if (is_to_run) {
        json_error_t error;
        again = json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
        vppart_case_note(test, again ? "It was read." : error.text);
    }
    const bool is_equal = json_equal(value, again);
    free(text);
    json_decref(value);
    json_decref(again);
    if (!is_to_run) {
        return VPPART_DISCARDED;
    }
    VPPART_ASSERT(test, is_equal);
    return VPPART_PASSED;
}

static bool passes_with_keys(const char *expression, size_t size) {
    vppart_config *config = vppart_config_new();
    vppart_pattern *keys = NULL;
    vppart_report *report = NULL;
    if (!config || vppart_config_add_input(config, "json") || vppart_config_set_seed(config, 1) ||
        vppart_config_set_max_tests(config, 300) || vppart_pattern_new(expression, size, &keys) ||
        vppart_check_cases(config, "round_trips", round_trips, keys, &report)) {
        fprintf(stderr, "%s\n", vppart_last_error());
        exit(EXIT_FAILURE);
    }
    fputs(vppart_report_text(report), stdout);
    const bool passed = vppart_report_passed(report);
    vppart_report_free(report);
    vppart_pattern_free(keys);
    vppart_config_free(config);
    return passed;
}

int main(void) {
    return !passes_with_keys(".*", 2) && passes_with_keys("\\pL*", 4) ? EXIT_SUCCESS : EXIT_FAILURE;
}
