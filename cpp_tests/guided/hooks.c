/* The search gets past each kind of comparison, and does the same wherever its tests run.
 * Usage: hooks SCRATCH_FILE */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <vppart.h>

#define REQUIRE(condition, about)                                                                  \
    ((condition) ? (void)0 : (fprintf(stderr, "%s: not %s\n", about, #condition), exit(1)))

struct input {
    const char *text;
    size_t size;
    int64_t n;
    double x;
};

static volatile int sink;

static bool by_switch(int64_t n) {
    switch (n) {
    case 100003:
        return sink = 1, false;
    case 7700419:
        return true;
    case -31337000:
        return sink = 2, false;
    default:
        return false;
    }
}

static bool opens_with_all(const char *text, const char *(*next)(const char *, int)) {
    for (int place = 0; place < 4; place++) {
        if (!(text = next(text, place)))
            return false;
        text++;
    }
    return true;
}

static const char *by_strchr(const char *text, int place) {
    const char *found = strchr(text, "@~^|"[place]);
    return found == text ? found : NULL;
}

static const char *by_strpbrk(const char *text, int place) {
    static const char *const sets[] = {"@`", "~%", "^!", "|;"};
    return strpbrk(text, sets[place]) == text ? text : NULL;
}

/* clang-format off */
#define GUARDS(X) \
    X(integer, in->n == 123456789012) \
    X(computed, in->n / 3 - 41 == 987654321) \
    X(switch, by_switch(in->n)) \
    X(digits, atol(in->text) == 73519024) \
    X(memcmp, in->size >= 6 && memcmp(in->text, "%PDF-1", 6) == 0) \
    X(strcmp, strcmp(in->text, "shutdown") == 0) \
    X(strncmp, strncmp(in->text, "PATCH /", 7) == 0) \
    X(strcasecmp, strcasecmp(in->text, "chunked") == 0) \
    X(strncasecmp, strncasecmp(in->text, "upgrade:", 8) == 0) \
    X(strstr, strstr(in->text, "<script>") != NULL) \
    X(strcasestr, strcasestr(in->text, "union all") != NULL) \
    X(memmem, memmem(in->text, in->size, "IHDR\x01", 5) != NULL) \
    X(strchr, opens_with_all(in->text, by_strchr)) \
    X(strpbrk, opens_with_all(in->text, by_strpbrk)) \
    X(nested, strncmp(in->text, "port=", 5) == 0 && in->n == 8443123)
#ifdef __clang__
#define GUARDS_OF_REALS(X)
#else
#define GUARDS_OF_REALS(X) \
    X(real, in->x == 1234.5678) \
    X(computed_real, in->x * 3.7 > 4321.1 && in->x * 3.7 < 4321.10001)
#endif
#define DEFINE(name, condition) static bool guard_##name(const struct input *in) { return condition; }
#define LIST(name, condition) {#name, guard_##name},
GUARDS(DEFINE)
GUARDS_OF_REALS(DEFINE)
static struct guard { const char *name; bool (*is_past)(const struct input *); }
    guards[] = {GUARDS(LIST) GUARDS_OF_REALS(LIST)}, nested = {"nested", guard_nested};
/* clang-format on */

static vppart_outcome stays_out(vppart_case *test, void *guard) {
    struct input in = {NULL, 0, vppart_case_values(test)[0].i64, vppart_case_values(test)[1].real};
    in.text = vppart_draw_text(test, NULL, 0, 0, 40, &in.size);
    if (!vppart_case_end_input(test, NULL))
        return VPPART_DISCARDED;
    return !((const struct guard *)guard)->is_past(&in);
}

static vppart_config *new_config(void) {
    vppart_config *config = vppart_config_new();
    REQUIRE(!(vppart_config_add_any_int(config, "n", 64, true) ||
              vppart_config_add_real(config, "x", -1e6, 1e6) ||
              vppart_config_add_input(config, "text") ||
              vppart_config_set_announce(config, false) ||
              vppart_config_set_repeatable(config, true) ||
              vppart_config_set_max_shrink_calls(config, 1) ||
              vppart_config_set_max_tests(config, 100000)),
            vppart_last_error());
    return config;
}

/* It frees the config. */
static vppart_report *check(vppart_config *config, struct guard *guard) {
    vppart_report *report = NULL;
    REQUIRE(!vppart_check_cases(config, guard->name, stays_out, guard, &report),
            vppart_last_error());
    vppart_config_free(config);
    return report;
}

static void gets_past_every_guard(void) {
    for (size_t i = 0; i < sizeof guards / sizeof *guards; i++) {
        vppart_report *report = check(new_config(), &guards[i]);
        REQUIRE(!vppart_report_passed(report), guards[i].name);
        REQUIRE(strstr(vppart_report_text(report), "the last new branch came"), guards[i].name);
        vppart_report_free(report);
    }
}

static void runs_alike_everywhere(const char *journal) {
    vppart_report *plain = check(new_config(), &nested);
    const char *ways[] = {"threads", "isolation", "processes", "a journal", "a resumed journal"};
    remove(journal);
    for (int way = 0; way < 5; way++) {
        vppart_config *config = new_config();
        REQUIRE(!(vppart_config_set_workers(config, way == 0 || way == 2 ? 3 : 1) ||
                  vppart_config_set_isolation(config, way == 1 || way == 2 ? 60 : 0) ||
                  vppart_config_set_journal(config, way >= 3 ? journal : NULL)),
                vppart_last_error());
        vppart_report *report = check(config, &nested);
        REQUIRE(strcmp(vppart_report_json(report), vppart_report_json(plain)) == 0, ways[way]);
        vppart_report_free(report);
    }
    /* Other runs of the program are loaded elsewhere, and must print the same. */
    puts(vppart_report_json(plain));
    vppart_report_free(plain);
}

static void guides_a_loop_of_the_hosts(void) {
    vppart_config *config = new_config();
    vppart_runner *runner = NULL;
    vppart_report *report = NULL;
    vppart_case *test = NULL;
    REQUIRE(!vppart_runner_new(config, "nested", &runner), vppart_last_error());
    while (vppart_runner_ask_case(runner, &test) == VPPART_OK)
        vppart_runner_tell_case(runner, test, stays_out(test, &nested));
    REQUIRE(!vppart_runner_report(runner, &report) && !vppart_report_passed(report), "a runner");
    vppart_report_free(report);
    vppart_runner_free(runner);
    vppart_config_free(config);
}

static bool never(const struct input *in) {
    return in == NULL;
}

static void says_where_it_cannot_guide(void) {
    struct guard guard = {"nothing to see", never};
    for (uint32_t strategy = VPPART_STRATEGY_HUNT; strategy <= VPPART_STRATEGY_AUTO;
         strategy += 4) {
        vppart_config *config = new_config();
        const char *kind = "", *text = "";
        REQUIRE(!(vppart_config_set_strategy(config, strategy) ||
                  vppart_config_set_max_tests(config, 100)),
                vppart_last_error());
        vppart_report *report = check(config, &guard);
        REQUIRE(!vppart_report_notice(report, 0, &kind, &text) && !strcmp(kind, "unguided"), text);
        REQUIRE(strstr(text, strategy == VPPART_STRATEGY_AUTO ? "do the same" : "\"hunt\""), text);
        vppart_report_free(report);
    }
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2, "usage");
    gets_past_every_guard();
    runs_alike_everywhere(argv[1]);
    guides_a_loop_of_the_hosts();
    says_where_it_cannot_guide();
    return 0;
}
