/* What one thread's test has done, as the hooks write it down. The engine reads it through the
 * same layout, in src/coverage/trace.rs. A change to that needs a new number in
 * vppart_coverage_trace_1, since a program may link an older module with a newer library.
 *
 * The hooks do no arithmetic on reals, so that they raise none of the program's flags. */
#ifndef VPPART_COVERAGE_TRACE_H
#define VPPART_COVERAGE_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SITE_SLOTS = 1 << 18,
    MAX_SITES = SITE_SLOTS / 2,
    MAX_STRING_CALLS = 32,
    MAX_OPERAND_BYTES = 64
};

/* An integer comparison's kind is the bytes of its operands. */
enum { KIND_BRANCH = 0, KIND_REAL = 9, KIND_SWITCH = 10 };

/* A call of a hook in the program's code. */
struct site {
    uintptr_t address;
    /* The engine's name for it, or 0. */
    uint32_t id;
    /* How often this test has reached it. */
    uint32_t count;
    /* Of a comparison: the operands that came nearest without being equal, and their gap less one.
     * Of a switch: the last value, and the compiler's table of cases. */
    uint64_t left, right, gap;
    uint8_t kind;
    bool is_constant, was_equal;
};

/* A call that compared two strings, or searched the left one for the right one. */
struct string_call {
    /* The branch that it was made in. */
    uintptr_t branch;
    uintptr_t addresses[2];
    uint8_t lengths[2];
    bool is_search, has_matched;
    uint8_t operands[2][MAX_OPERAND_BYTES];
};

struct trace {
    /* The trace itself while a test runs, and otherwise NULL. The engine writes it. */
    struct trace **recording;
    /* Differs from test to test, and picks among more calls or characters than are kept. */
    uint64_t random;
    uintptr_t last_branch;
    uint32_t sites_in_use, sites_reached, string_calls_made;
    /* The slots of the sites that this test has reached, in that order. */
    uint32_t reached[MAX_SITES];
    struct string_call string_calls[MAX_STRING_CALLS];
    struct site sites[SITE_SLOTS];
};

extern __thread struct trace *vppart_coverage_recording __attribute__((tls_model("initial-exec")));

/* This thread's, or NULL if there is no memory for one. */
struct trace *vppart_coverage_trace_1(void);

#endif
