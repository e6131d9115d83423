// Notations, programs, examples and guidance through the C interface. It reads all that a call
// gives as late as the header allows, and frees all that it gives a call as early, for the
// sanitizers to see.
//
// Its argument is a folder for a corpus, which must not exist yet.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vppart.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s is false; the last error is: %s\n", __FILE__,       \
                            __LINE__, #condition, vppart_last_error()),                            \
                    exit(1)))

static const char *const NAMES[] = {"put", "take", "peek"};

// A copy with no NUL and no spare byte after it, unless `len` counts one.
static char *on_heap(const char *bytes, size_t len) {
    char *copy = malloc(len);
    REQUIRE(copy);
    return memcpy(copy, bytes, len);
}

static vppart_config *with_input(const char *name) {
    vppart_config *config = vppart_config_new();
    REQUIRE(!vppart_config_add_input(config, name));
    REQUIRE(!vppart_config_set_repeatable(config, true));
    REQUIRE(!vppart_config_set_announce(config, false));
    REQUIRE(!vppart_config_allow_redraws(config));
    return config;
}

// Frees the config before the report is read.
static vppart_report *checked(vppart_config *config, vppart_case_fn property, void *userdata) {
    vppart_report *report = NULL;
    REQUIRE(!vppart_check_cases(config, "property", property, userdata, &report));
    vppart_config_free(config);
    return report;
}

static void require_says(const vppart_report *report, const char *words) {
    if (!strstr(vppart_report_text(report), words)) {
        fprintf(stderr, "%s is not in:\n%s", words, vppart_report_text(report));
        exit(1);
    }
}

enum { ROWS = 12 };

struct row {
    const char *big, *word;
    const vppart_value *places, *digits;
    size_t word_len, places_len, digits_len;
};

static struct row draw_row(vppart_case *test) {
    struct row row;
    const double weights[] = {1, 2, 3};
    char *expression = on_heap("[a-c]+x", 7), *lo = on_heap("1", 2);
    vppart_pattern *pattern = NULL;
    vppart_config *axes = vppart_config_new();
    REQUIRE(!vppart_pattern_new(expression, 7, &pattern));
    free(expression);
    REQUIRE(!vppart_config_add_uint(axes, NULL, 0, 9));

    REQUIRE(vppart_draw_weighted(test, NAMES, weights, 3) < 3);
    REQUIRE(vppart_draw_time(test, VPPART_TIME_MOMENT, 1000, 7, INT64_MAX) >= 7);
    row.big = vppart_draw_big_integer(test, lo, NULL);
    row.word = vppart_draw_matching(test, pattern, &row.word_len);
    row.places = vppart_draw_selection(test, NAMES, 3, 0, 3, true, &row.places_len);
    row.digits = vppart_draw_values(test, axes, 0, 0, 3000, &row.digits_len);
    vppart_draw_end(test);

    free(lo);
    vppart_pattern_free(pattern);
    vppart_config_free(axes);
    return row;
}

// What an early draw gave must outlast the growth of the buffers under the later ones.
static vppart_outcome rows_last(vppart_case *test, void *userdata) {
    struct row rows[ROWS];
    (void)userdata;
    for (int index = 0; index < ROWS; ++index) {
        rows[index] = draw_row(test);
    }
    if (!vppart_case_end_input(test, NULL)) {
        return VPPART_DISCARDED;
    }
    for (const struct row *row = rows; row < rows + ROWS; ++row) {
        VPPART_ASSERT(test, row->big[0] && strspn(row->big, "0123456789") == strlen(row->big));
        VPPART_ASSERT(test, strlen(row->word) == row->word_len);
        VPPART_ASSERT(test, strcmp(row->word + strspn(row->word, "abc"), "x") == 0);
        for (size_t index = 0; index < row->places_len; ++index) {
            VPPART_ASSERT(test, row->places[index].u64 < 3);
        }
        for (size_t index = 0; index < row->digits_len; ++index) {
            VPPART_ASSERT(test, row->digits[index].u64 <= 9);
        }
    }
    return VPPART_PASSED;
}

static void test_values(void) {
    vppart_config *config = with_input("rows");
    REQUIRE(!vppart_config_set_max_tests(config, 100));
    vppart_report *report = checked(config, rows_last, NULL);
    require_says(report, "passed");
    vppart_report_free(report);
}

// A counter that goes wrong in a second run of its program, once 7 or more have been taken.
static vppart_outcome counts(vppart_case *test, void *userdata) {
    size_t command = 0;
    char result[32];
    (void)userdata;
    const size_t program = vppart_draw_program(test, NAMES, 2, 0, 20);
    while (vppart_draw_call(test, &command)) {
        REQUIRE(command < 2);
    }
    if (!vppart_case_end_input(test, NULL)) {
        return VPPART_DISCARDED;
    }
    vppart_draw_bits(test);
    for (int run = 0; run < 2; ++run) {
        vppart_case_rewind_program(test, program);
        for (int count = 0; vppart_case_next_call(test, program, &command);) {
            if (command == 1 && count == 0) {
                vppart_case_skip_call(test, true);
            } else if (command == 0) {
                ++count;
            } else if (run == 1) {
                vppart_case_begin_input(test, "amount");
                const int amount = (int)vppart_draw_int(test, 0, 99);
                vppart_case_end_input(test, NULL);
                snprintf(result, sizeof result, "%d", count - amount);
                vppart_case_returned(test, result);
                vppart_case_note(test, "taken");
                VPPART_ASSERT(test, amount < 7);
            }
        }
    }
    return VPPART_PASSED;
}

static void test_program(void) {
    vppart_case *failure = NULL;
    vppart_report *report = checked(with_input("calls"), counts, NULL);
    require_says(report, "take(amount = 7) -> -6");
    REQUIRE(!vppart_report_case(report, 0, &failure));
    vppart_report_free(report);
    REQUIRE(counts(failure, NULL) == VPPART_FAILED);
    vppart_case_free(failure);
}

// Its userdata counts the supplied examples.
static vppart_outcome is_no_keyword(vppart_case *test, void *userdata) {
    size_t number = 0, len = 0;
    if (vppart_case_supplied_example(test, &number)) {
        return number == (*(size_t *)userdata)++;
    }
    const char *word = vppart_draw_text(test, NULL, 0, 0, 20, &len);
    if (!vppart_case_end_input(test, NULL)) {
        return VPPART_DISCARDED;
    }
    vppart_case_feature(test, "length", (double)len);
    vppart_case_notice(test, "A word was read.");
    return strcmp(word, "PROPFIND") != 0;
}

static void test_examples(void) {
    static const char text[] = "word = \"PROPFIND\"";
    const char *kind = NULL, *notice = NULL;
    size_t examples = 0;
    char *example = on_heap(text, sizeof text);
    vppart_config *config = with_input("word");
    REQUIRE(!vppart_config_add_supplied_example(config));
    REQUIRE(!vppart_config_add_supplied_example(config));
    REQUIRE(!vppart_config_add_example(config, example));
    free(example);
    vppart_report *report = checked(config, is_no_keyword, &examples);
    REQUIRE(examples == 2 && vppart_report_tests(report) == 3 && !vppart_report_passed(report));
    REQUIRE(!vppart_report_notice(report, 0, &kind, &notice));
    REQUIRE(strcmp(kind, "test") == 0 && strcmp(notice, "A word was read.") == 0);
    vppart_report_free(report);
}

// A constant leads the first run to the keyword. The second finds it in a sample of the corpus.
static void test_guidance(const char *corpus) {
    char *keyword = on_heap("PROPFIND", 8);
    vppart_config *first = with_input("word"), *second = with_input("word");
    REQUIRE(!vppart_config_add_constant(first, keyword, 8));
    free(keyword);
    REQUIRE(!vppart_config_set_corpus(first, corpus) && !vppart_config_set_corpus(second, corpus));
    vppart_report *report = checked(first, is_no_keyword, NULL);
    require_says(report, "word = \"PROPFIND\"");
    require_says(report, "to the corpus");
    vppart_report_free(report);

    char path[4096];
    snprintf(path, sizeof path, "%s/sample", corpus);
    FILE *sample = fopen(path, "w");
    REQUIRE(sample && fputs("PROPFIND", sample) >= 0 && fclose(sample) == 0);
    report = checked(second, is_no_keyword, NULL);
    require_says(report, "sample\", of the corpus");
    vppart_report_free(report);
}

static void gives_up(void *userdata) {
    (void)userdata;
    _Exit(3);
}

static void test_isolation(void) {
    double seconds = 0;
    char *cause = malloc(VPPART_CAUSE_SIZE);
    vppart_config *config = vppart_config_new();
    REQUIRE(!vppart_config_set_isolation(config, 60));
    REQUIRE(!vppart_config_isolation_in_force(config, &seconds) && seconds == 60);
    REQUIRE(!vppart_call_isolated(gives_up, NULL, NULL, seconds, cause) && strchr(cause, '3'));
    vppart_config_free(config);
    free(cause);
}

int main(int count, char **arguments) {
    REQUIRE(count == 2);
    test_values();
    test_program();
    test_examples();
    test_guidance(arguments[1]);
    test_isolation();
    return 0;
}
