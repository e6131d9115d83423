/* The programs under test, as the study sees them: list them, measure a failure rate, run a trial.
 *
 * To build, compile every .cpp file in cpp_tests/harness, subjects and faults as C++17, with
 * cpp_tests and include on the include path and with -ffp-contract=off. Programs register
 * themselves, so link the objects as a whole archive. Link vppart too and, if the compiler can find
 * <gsl/gsl_cdf.h>, -lgsl -lgslcblas. Boost needs no linking. A fault whose library is absent is not
 * listed.
 *
 * Any function may be called from any number of threads, and none throws. One that returns false
 * has written nothing and has left the reason in harness_last_error(). Strings are never freed. */
#ifndef VPPART_HARNESS_H
#define VPPART_HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    HARNESS_SUBJECT = 0,      /* a program and its mutant */
    HARNESS_FAULT = 1,        /* a real fault in a library, in the box where it was found */
    HARNESS_FAULT_WIDENED = 2 /* the same fault in a box widened around that one */
};

typedef struct harness_program {
    const char *name; /* unique; a widened box is its fault's name and "-wide" */
    size_t dimension;
    /* A subject's original's failure rate; for a fault, the rate in this box on Debian 12. */
    double reference_rate;
    uint32_t kind;
    /* Whether a known failing input fails here. If not, the library has probably been fixed:
     * measure the failure rate before spending trials on it. */
    bool witness_fails;
} harness_program;

typedef struct harness_trial {
    uint64_t seed;
    uint64_t max_tests;
    uint32_t strategy; /* a VPPART_STRATEGY_* constant */
    bool raw_distance; /* distances in the axes' own units, not in the unit cube */
    bool probes;       /* true leaves the strategy's default, false turns boundary probes off */
} harness_trial;

typedef struct harness_outcome {
    uint64_t tests; /* the tests run, the failing one included */
    double seconds; /* wall time to create the generator, choose the tests and run them */
    bool found;     /* false if max_tests, or a finite domain, ran out first */
} harness_outcome;

/* Programs are numbered from zero, in order of kind, dimension and name. */
size_t harness_program_count(void);
bool harness_program_at(size_t program, harness_program *out);

/* Counts the failures among `samples` inputs drawn uniformly, without the library. */
bool harness_count_failures(size_t program, uint64_t seed, uint64_t samples, uint64_t *failures);

/* Runs the tests that the library chooses until one fails. */
bool harness_run_trial(size_t program, const harness_trial *trial, harness_outcome *out);

/* Why this thread's last failed call failed. Valid until its next call. */
const char *harness_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
