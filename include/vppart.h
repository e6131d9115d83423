/* vppart chooses test inputs so that faults turn up in fewer tests.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Describe the inputs in a vppart_config. Then draw tests from a vppart_gen, or have
 * vppart_check run a property, shrink its failure and report it. A property of
 * vppart_check_cases draws texts, lists and trees from its vppart_case.
 *
 * Errors     A call that can fail returns a vppart_status. On anything but VPPART_OK it has written
 *            no out-parameter and left its handle as it was, and vppart_last_error() says why.
 * Pointers   None may be NULL unless its function says so; a NULL is reported, not followed. A len
 *            counts the elements of the buffer before it. Text is NUL-terminated UTF-8.
 * Ownership  The library copies what it is given, except the userdata of a callback, which must
 *            outlive the handles that use it. Free each handle once; freeing NULL does nothing.
 * Callbacks  They run on the calling thread, unless there are workers, and must return: no
 *            exception, no longjmp, and no call on the handle that is calling them.
 * Reals      Callbacks run in the caller's floating-point mode. The library is not affected by that
 *            mode, and raises none of its flags, but that a draw may raise FE_INEXACT.
 * Threads    A handle belongs to one thread at a time and may move between threads. A config that
 *            nobody is changing may be shared. The only global state is that of hearing
 *            UndefinedBehaviorSanitizer: see vppart_on_ubsan_report.
 * Seeds      A seed gives the same tests under `auto` within one release, and under any other
 *            strategy in every release. That holds on every machine.
 *            If you name no strategy, a seed of your own keeps its tests too. The tests that a
 *            score leads to, and those of shrinking, may change, and a wrong result will
 *            be corrected: see docs/stability.md#seeds.
 */

#ifndef VPPART_H
#define VPPART_H

/* Generated from src/ffi by `make header`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VPPART_VERSION_MAJOR 1
#define VPPART_VERSION_MINOR 2
#define VPPART_VERSION_PATCH 0

// Within a property that takes a vppart_case: unless the condition holds, fails the test with the
// file, the line and the condition, and returns from the property.
#define VPPART_ASSERT(test, condition)                                                          \
    do {                                                                                        \
        if (!(condition))                                                                       \
            return vppart_case_fail((test), VPPART_DETAIL_PLACE(__LINE__),                      \
                                    VPPART_DETAIL_PLACE(__LINE__) ": " #condition " is false"); \
    } while (0)
#define VPPART_DETAIL_PLACE(line) __FILE__ ":" VPPART_DETAIL_TEXT(line)
#define VPPART_DETAIL_TEXT(line) #line

// A generator's default: Sobol points run farthest first, with probes of the boundaries.
#define VPPART_STRATEGY_SPREAD 0

// Independent, uniform tests.
#define VPPART_STRATEGY_RANDOM 1

// The scrambled Sobol sequence.
#define VPPART_STRATEGY_SOBOL 2

// VPP-ART as published: the farthest of k candidates, by an approximate search of a VP-tree.
#define VPPART_STRATEGY_VPP 3

// FSCS-ART: the farthest of k candidates, by an exact scan.
#define VPPART_STRATEGY_FSCS 4

// KDFC-ART: the tests of `fscs`, by a k-d tree that splits the axes in turn.
#define VPPART_STRATEGY_KDFC_NAIVE 5

// KDFC-ART: the tests of `fscs`, by a semi-balanced k-d tree.
#define VPPART_STRATEGY_KDFC_SEMIBAL 6

// KDFC-ART with a limit on the nodes that a search of the semi-balanced tree visits.
#define VPPART_STRATEGY_KDFC_LIMBAL 7

// FSCS-ART that remembers only so many executed tests.
#define VPPART_STRATEGY_FORGETTING 8

// DF-FSCS: a candidate sees only the tests in adjacent cells of a grid. At most 8 axes may vary.
#define VPPART_STRATEGY_DF_FSCS 9

// The tests of `spread` in turn with special values, and options covered in pairs and triples.
#define VPPART_STRATEGY_HUNT 10

// ART-DC: FSCS-ART within the emptiest cell of a partition that grows finer.
#define VPPART_STRATEGY_ART_DC 11

// MART: FSCS-ART in a quarter of the domain, with each test mirrored into the other three.
#define VPPART_STRATEGY_MART 12

// DMART: `art-dc` in half of the domain, with each test mirrored into the other half.
#define VPPART_STRATEGY_DMART 13

// The default of a check with no seed: `hunt`, and tests that learn from earlier ones. Unlike the
// other strategies, it gives the same tests for a seed only within one release.
#define VPPART_STRATEGY_AUTO 14

// The `forgetting` strategy keeps the last tests.
#define VPPART_FORGET_OLDEST 0

// The `forgetting` strategy keeps a random sample of all tests.
#define VPPART_FORGET_RANDOM 1

// A date and time with no time zone, counted from the start of 1970. With a unit of a day, a date.
#define VPPART_TIME_MOMENT 0

// A time of day, counted from midnight.
#define VPPART_TIME_OF_DAY 1

// A length of time.
#define VPPART_TIME_DURATION 2

// The most bytes of a failure's cause that are kept, its NUL included.
#define VPPART_CAUSE_SIZE 16384

// One test, while its property runs. Its calls have no status: a wrong argument, or a lack of
// memory, makes the test invalid, and ends the run with an error once the test is over. Given a
// NULL case they do nothing: a draw between `lo` and `hi` gives `lo`, that of a string an empty
// one, and any other call false, 0 or NULL.
typedef struct vppart_case vppart_case;

// The axes, the strategy and its settings. Only the axes have no default.
typedef struct vppart_config vppart_config;

// Gives one test after another, each chosen in the light of those before.
typedef struct vppart_gen vppart_gen;

// A regular expression, for vppart_draw_matching. Threads may share one.
typedef struct vppart_pattern vppart_pattern;

// Picks, among objects such as strings or trees, those farthest from the ones already tested. The
// objects stay with the caller, who names them by ids and keeps each executed one alive.
typedef struct vppart_picker vppart_picker;

// What a run of a property came to. Its strings live as long as it does. Given NULL, the calls
// without a status return false, 0 or "".
typedef struct vppart_report vppart_report;

// A run of one property, driven by its caller, so that no exception or longjmp has to pass through
// the library: ask for a test, run it, and tell the outcome.
typedef struct vppart_runner vppart_runner;

// What a call came to. A later release may add statuses.
typedef int32_t vppart_status;

// One value of a test. Its axis decides which member holds it.
typedef union vppart_value {
    // A real or log axis.
    double real;
    // A signed integer axis.
    int64_t i64;
    // An unsigned integer axis, the index of a category, or a set of flags.
    uint64_t u64;
} vppart_value;

// Returns 1 if a test is valid and 0 if not, from its values alone. A negative number gives up:
// the call that was drawing returns VPPART_CALLBACK_ERROR.
typedef int32_t (*vppart_filter_fn)(const union vppart_value *test, size_t len, void *userdata);

// Forks as fork does, and returns what it would.
typedef int32_t (*vppart_fork_fn)(void *userdata);

// What one test came to. A condition converts to it: true is a pass.
typedef int32_t vppart_outcome;

// Runs one test. To say why it failed, write a string to `cause`, which has VPPART_CAUSE_SIZE
// bytes. Anything but an outcome gives up: vppart_check returns VPPART_CALLBACK_ERROR.
typedef vppart_outcome (*vppart_property_fn)(const union vppart_value *test,
                                             size_t len,
                                             char *cause,
                                             void *userdata);

// Runs one test. Anything but an outcome gives up: the check returns VPPART_CALLBACK_ERROR.
typedef vppart_outcome (*vppart_case_fn)(struct vppart_case *test, void *userdata);

// What vppart_call_isolated runs in the child.
typedef void (*vppart_call_fn)(void *userdata);

// Returns the distance between two objects. It should be a metric: symmetric, and with no
// shortcut through a third object. NaN or a negative number is a VPPART_CALLBACK_ERROR.
typedef double (*vppart_distance_fn)(uint64_t a, uint64_t b, void *userdata);

// Success.
#define VPPART_OK 0

// There are no more tests: not a fault, but the end of a loop.
#define VPPART_EXHAUSTED 1

// The capacity is used up and may not grow.
#define VPPART_FULL 2

// An argument is wrong or past a limit.
#define VPPART_INVALID_ARGUMENT 3

// An allocation failed.
#define VPPART_OUT_OF_MEMORY 4

// The filter rejected, or the property discarded, too many inputs.
#define VPPART_TOO_MANY_REJECTIONS 5

// Stored data is damaged, or belongs to another config.
#define VPPART_BAD_DATA 6

// A callback gave up, or returned a value that it may not.
#define VPPART_CALLBACK_ERROR 7

// The operating system refused something.
#define VPPART_SYSTEM_ERROR 8

// A bug in vppart. The handle can still be freed.
#define VPPART_INTERNAL_ERROR 9

// A runner has no test to give until it is told the outcome of one in flight: not a fault.
#define VPPART_WAIT 10

// The property does not hold.
#define VPPART_FAILED 0

// The property holds.
#define VPPART_PASSED 1

// The input is not one that the property speaks of.
#define VPPART_DISCARDED 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why this thread's last failed call failed. Never NULL; the next failure overwrites it.
const char *vppart_last_error(void);

// The version of the library that is running, such as "1.2.3".
const char *vppart_version(void);

// A config with no axes yet, or NULL if there is no memory for it.
struct vppart_config *vppart_config_new(void);

// Frees a config. What was made from it lives on.
void vppart_config_free(struct vppart_config *config);

// Fixes the seed. Without one, each generator takes its own from the operating system.
vppart_status vppart_config_set_seed(struct vppart_config *config, uint64_t seed);

// Chooses a VPPART_STRATEGY_*. A strategy ignores settings that it has no use for.
//
// By default a generator uses `spread`, and a check `auto`. A check with a seed of your own keeps
// the tests that it had: those of `spread` if release 1.0 had all its inputs, and else of `hunt`.
vppart_status vppart_config_set_strategy(struct vppart_config *config, uint32_t strategy);

// Finds the VPPART_STRATEGY_* with a name such as "vpp" or "kdfc-limbal", in any case.
vppart_status vppart_strategy_from_name(const char *name, uint32_t *out);

// Switches the probes of boundaries on or off. By default `spread`, `hunt` and `auto` have them.
vppart_status vppart_config_set_probes(struct vppart_config *config, bool probes);

// Keeps to the tests that `filter` accepts. NULL removes the filter.
vppart_status vppart_config_set_filter(struct vppart_config *config,
                                       vppart_filter_fn filter,
                                       void *userdata);

// Sets how many inputs in a row the filter may reject before a draw fails: by default 10,000.
vppart_status vppart_config_set_max_attempts(struct vppart_config *config, uint64_t attempts);

// Makes this worker `index` (from 0) of `count`: it takes every count-th test of the run. All
// workers need the same seed.
vppart_status vppart_config_set_shard(struct vppart_config *config, uint32_t index, uint32_t count);

// Reserves room for this many tests, by default 65,536, within which drawing makes no heap call.
// Observed tests and those of other shards count. Past it, the room doubles.
vppart_status vppart_config_set_capacity(struct vppart_config *config, size_t tests);

// Makes a generator return VPPART_FULL past its capacity, instead of growing.
vppart_status vppart_config_set_fixed_capacity(struct vppart_config *config, bool fixed);

// Measures distances in the axes' own units. By default every axis counts as 1 wide.
vppart_status vppart_config_set_raw_distance(struct vppart_config *config, bool raw);

// Joins the two ends of each axis when measuring, which removes the pull of the boundary.
// `spread` always does.
vppart_status vppart_config_set_wrap_around(struct vppart_config *config, bool wrap_around);

// Sets k, the candidates for each test in `vpp` and its relatives: 1 to 4,096, by default 10.
vppart_status vppart_config_set_candidates(struct vppart_config *config, size_t candidates);

// Sets the children of a VP-tree's node (the paper's epsilon): 2 to the leaf capacity + 1, by
// default 3.
vppart_status vppart_config_set_fanout(struct vppart_config *config, size_t fanout);

// Sets the tests in a VP-tree's leaf (the paper's lambda): 1 to 1,024, by default 10.
vppart_status vppart_config_set_leaf_capacity(struct vppart_config *config, size_t tests);

// Sets how many tests `forgetting` keeps, and a VPPART_FORGET_*: by default the last 100.
vppart_status vppart_config_set_forgetting(struct vppart_config *config,
                                           size_t memory,
                                           uint32_t forget);

// Adds an axis of the reals in [lo, hi). Axes are numbered from 0 as they are added, up to 1,024
// of them. A NULL name becomes x0, x1 and so on. Equal bounds make a constant.
vppart_status vppart_config_add_real(struct vppart_config *config,
                                     const char *name,
                                     double lo,
                                     double hi);

// Adds an axis of the reals in [lo, hi), lo > 0, each order of magnitude as likely as any other.
vppart_status vppart_config_add_log(struct vppart_config *config,
                                    const char *name,
                                    double lo,
                                    double hi);

// Adds an axis of the signed integers in [lo, hi].
vppart_status vppart_config_add_int(struct vppart_config *config,
                                    const char *name,
                                    int64_t lo,
                                    int64_t hi);

// Adds an axis of the unsigned integers in [lo, hi].
vppart_status vppart_config_add_uint(struct vppart_config *config,
                                     const char *name,
                                     uint64_t lo,
                                     uint64_t hi);

// Adds an axis of every finite double, or with vppart_config_set_single_precision of every finite
// float. They are spread over their orders of magnitude, with most weight on those near 1.
vppart_status vppart_config_add_any_real(struct vppart_config *config, const char *name);

// Adds an axis of every signed or unsigned integer of 1 to 64 bits.
vppart_status vppart_config_add_any_int(struct vppart_config *config,
                                        const char *name,
                                        uint32_t bits,
                                        bool is_signed);

// Adds an axis of `count` categories (at most 2^20), all equally far apart. The value is the
// category's index. `labels` is NULL, or `count` strings to show in reports.
vppart_status vppart_config_add_category(struct vppart_config *config,
                                         const char *name,
                                         const char *const *labels,
                                         size_t count);

// Adds an axis of every combination of 1 to 64 flags. Bit i of the value says whether the flag
// called labels[i] is set.
vppart_status vppart_config_add_flags(struct vppart_config *config,
                                      const char *name,
                                      const char *const *labels,
                                      size_t count);

// Makes a real or log axis include its upper bound.
vppart_status vppart_config_include_upper_bound(struct vppart_config *config, size_t axis);

// Keeps a real or log axis to the values that a float holds exactly, so that converting one never
// rounds it up to the excluded bound.
vppart_status vppart_config_set_single_precision(struct vppart_config *config, size_t axis);

// Adds `len` values of interest to an axis, to be tried early and often under any strategy.
// They must be in range, except that a real or log axis takes NaN and the infinities, which never
// appear otherwise.
vppart_status vppart_config_add_interests(struct vppart_config *config,
                                          size_t axis,
                                          const union vppart_value *values,
                                          size_t len);

// Starts a sequence of tests. The config is copied.
vppart_status vppart_gen_new(const struct vppart_config *config, struct vppart_gen **out);

// Frees a generator.
void vppart_gen_free(struct vppart_gen *generator);

// Writes the next test, one value for each axis, and records it as executed. The calls that use
// doubles refuse an integer axis that reaches past 2^53 either way.
vppart_status vppart_gen_next(struct vppart_gen *generator, double *out, size_t len);

// Like vppart_gen_next, with exact integers.
vppart_status vppart_gen_next_values(struct vppart_gen *generator,
                                     union vppart_value *out,
                                     size_t len);

// Writes as many tests as fit in `len` doubles, one after another, and the number of tests to
// `written`. If a draw fails after the first, that number falls short and the next call says why.
vppart_status vppart_gen_fill(struct vppart_gen *generator,
                              double *out,
                              size_t len,
                              size_t *written);

// Like vppart_gen_fill, with exact integers.
vppart_status vppart_gen_fill_values(struct vppart_gen *generator,
                                     union vppart_value *out,
                                     size_t len,
                                     size_t *written);

// Records one test that ran elsewhere, so that later ones keep away from it.
vppart_status vppart_gen_observe(struct vppart_gen *generator, const double *test, size_t len);

// Like vppart_gen_observe, with exact integers.
vppart_status vppart_gen_observe_values(struct vppart_gen *generator,
                                        const union vppart_value *test,
                                        size_t len);

// Gives the seed, whether it was set or came from the operating system.
vppart_status vppart_gen_seed(const struct vppart_gen *generator, uint64_t *out);

// Saves a generator to `bytes`, and writes how many it takes to `size`. With NULL for `bytes` it
// only gives that size.
vppart_status vppart_gen_save(const struct vppart_gen *generator,
                              uint8_t *bytes,
                              size_t len,
                              size_t *size);

// Restores a saved generator, by choosing its tests again. The config must have the same axes and
// filter, and supplies the capacity and max_attempts; all else is as it was saved.
vppart_status vppart_gen_load(const struct vppart_config *config,
                              const uint8_t *bytes,
                              size_t len,
                              struct vppart_gen **out);

// Sets how many tests a property must pass: by default 1,000, or any number if there is a time
// limit. Shards divide them among themselves.
vppart_status vppart_config_set_max_tests(struct vppart_config *config, uint64_t tests);

// Starts no new test of a property after this long. Shrinking has its own limit.
vppart_status vppart_config_set_max_seconds(struct vppart_config *config, double seconds);

// Makes a check that has no seed take one from its name. Every run then has the same tests, within
// one release, and unlike a seed of your own this keeps the newest strategy.
vppart_status vppart_config_set_repeatable(struct vppart_config *config, bool repeatable);

// Sets how many inputs a property may discard for each that passes: by default 100.
vppart_status vppart_config_set_max_discard_ratio(struct vppart_config *config, uint64_t ratio);

// Limits the calls that repeat, shrink and explain a failure: by default to 10,000, and 100 more
// for each axis. With 0 a failure is reported as it was found.
vppart_status vppart_config_set_max_shrink_calls(struct vppart_config *config, uint64_t calls);

// Limits the time spent on shrinking and explaining a failure: by default to 60 seconds.
vppart_status vppart_config_set_max_shrink_seconds(struct vppart_config *config, double seconds);

// Keeps each failure in a folder, and tries those kept there before any new test. Properties and
// processes may share one folder. NULL or "" means none.
vppart_status vppart_config_set_failure_folder(struct vppart_config *config, const char *path);

// Adds a name that the property used to have, whose replay lines and past failures are then its
// own too.
vppart_status vppart_config_add_former_name(struct vppart_config *config, const char *name);

// Sets whether a run begins by writing its name and seed to standard error, so that it can be
// repeated after a crash or a kill. By default vppart_check does, and a vppart_runner does not.
vppart_status vppart_config_set_announce(struct vppart_config *config, bool announce);

// Makes vppart_check call the property in a forked process, where a crash, or a test that outlasts
// the timeout, is a failure like any other. The child has only the calling thread, and what it
// changes in memory is lost. 0 switches isolation off. It needs a POSIX system.
vppart_status vppart_config_set_isolation(struct vppart_config *config, double timeout_seconds);

// Gives the timeout of isolation once the variable VPPART_ISOLATION is applied, or 0 for none.
// vppart_check needs no such call; a binding that runs the tests itself does.
vppart_status vppart_config_isolation_in_force(const struct vppart_config *config,
                                               double *timeout_seconds);

// Makes isolation start its processes through `fork`, for an interpreter that has to prepare for
// one. NULL means the system's own.
vppart_status vppart_config_use_fork(struct vppart_config *config,
                                     vppart_fork_fn fork,
                                     void *userdata);

// Sets how many tests may be in flight: 1 to 4,096, by default 1. A check runs them on so many
// threads, the caller's among them, or under isolation in so many processes. On threads the
// property must be safe to call at once from all of them, and a filter runs on any, one call at a
// time. Without scores, a seed gives the same report at any number of workers.
vppart_status vppart_config_set_workers(struct vppart_config *config, size_t workers);

// Makes the search go on past a failure, until it has so many kinds (1 to 1,000) or its budget is
// spent. Each is shrunk and reported.
vppart_status vppart_config_set_max_failures(struct vppart_config *config, size_t failures);

// Keeps in a folder the inputs that reached a new branch or feature, and starts from those kept
// there. A file that you put directly in it is a sample, which a text or bytes input takes as it
// is. Properties and processes may share one folder. NULL or "" means none.
vppart_status vppart_config_set_corpus(struct vppart_config *config, const char *path);

// Adds an input that runs before all others, and is shrunk if it fails. It is written as in a
// failure file, with a line such as `xs = [1, 2]` for each input.
vppart_status vppart_config_add_example(struct vppart_config *config, const char *example);

// Adds an example whose values the property supplies itself, when vppart_case_supplied_example says
// so. To show each value in a report, call vppart_case_begin_input and vppart_case_end_input. A
// failure of such an example is not shrunk.
vppart_status vppart_config_add_supplied_example(struct vppart_config *config);

// Adds a keyword or a magic value of up to 4,096 bytes, which `auto` puts into texts and bytes. One
// that reads as a decimal number goes into numbers too. Constants that were added one after another
// are tried together, and the earliest most often. There may be up to 65,536.
vppart_status vppart_config_add_constant(struct vppart_config *config,
                                         const void *bytes,
                                         size_t len);

// Writes each outcome to a file as it comes. A run that finds the file takes its seed, goes on from
// where it ends, and runs none of its tests again. NULL or "" means none.
vppart_status vppart_config_set_journal(struct vppart_config *config, const char *path);

// Promises that the property draws its inputs before it does anything else, and returns at once
// where vppart_case_end_input says so. A run may then call it only to draw: to confirm that a
// journal is of the same inputs, and to get the texts of a failure that it does not shrink.
vppart_status vppart_config_allow_redraws(struct vppart_config *config);

// Makes a run end by writing a page of HTML, with its passes and failures plotted. NULL or ""
// means none.
vppart_status vppart_config_set_html(struct vppart_config *config, const char *path);

// Makes a run try only the input in a file that a fuzzer has kept from vppart_fuzz, and shrink and
// report its failure. NULL or "" means none.
vppart_status vppart_config_set_fuzzer_input(struct vppart_config *config, const char *path);

// The values of the test, one for each axis.
const union vppart_value *vppart_case_values(const struct vppart_case *test);

// Fails the test, whatever the property then returns, and returns VPPART_FAILED. The first call
// counts. Either text may be NULL, or in any encoding. A test that is not valid (see
// vppart_case_is_valid) is still discarded, unless that is only because it need not have run.
//
// `kind` is what all failures of one bug share, such as the place of an assertion. Shrinking keeps
// to one kind, and the report has the others beside it. `cause` says what went wrong this time.
vppart_outcome vppart_case_fail(struct vppart_case *test, const char *kind, const char *cause);

// Says how near the test came to failing: higher is nearer. The search climbs it, and a report of
// a pass gives the highest. Of several calls the highest counts, and NaN does not.
void vppart_case_target(struct vppart_case *test, double score);

// Gives the test a label, in any encoding. The report says what share of the tests had it.
void vppart_case_label(struct vppart_case *test, const char *label);

// Reports something that the test did, such as an output of a simulation or a state that it
// reached. Under `auto`, the search spreads its tests over the values of each `name`, by editing
// those whose features are rare or far from all others. A test may report up to 4,096, and several
// of one name. The module vppart-coverage reports branches and comparisons by itself.
void vppart_case_feature(struct vppart_case *test, const char *name, double value);

// Gives the run a notice (see vppart_report_notice), in any encoding. Equal texts count once. The
// first test with each text is left out of a journal, so that a resumed run calls it again.
void vppart_case_notice(struct vppart_case *test, const char *text);

// Adds a line, in any encoding, that the report shows if this test is the shrunk failure.
void vppart_case_note(struct vppart_case *test, const char *text);

// Whether this test is an example from vppart_config_add_supplied_example. If so, `number` gets its
// place among those, from 0, and the property is not to draw the config's inputs.
bool vppart_case_supplied_example(const struct vppart_case *test, size_t *number);

// Whether the draws so far are those of a valid input. If not, as when a filter has given up, later
// draws return their simplest values. After many such draws they return any values, so that a loop
// that waits for one ends. The test is discarded whatever the property returns.
bool vppart_case_is_valid(const struct vppart_case *test);

// Whether this test may be shown in the report, so that it is worth giving texts to
// vppart_case_end_input.
bool vppart_case_wants_text(const struct vppart_case *test);

// Begins one more input while the property runs, which vppart_case_end_input ends. It shrinks and
// replays with the rest, and the report shows it by this name where it was drawn. The first such input
// of a run, unless a program's call draws it, makes its test invalid. The run then starts anew.
void vppart_case_begin_input(struct vppart_case *test,
                             const char *name);

// Ends the draws of one input, and begins those of the next. `text` is how a report is to show it,
// in any encoding, or NULL for its draws. It returns false if the property need not run, since the
// input is not valid, has run before or is of no use to shrinking; then return VPPART_DISCARDED.
//
// A property may leave its last input open. Then it is not spared the inputs that have run before.
bool vppart_case_end_input(struct vppart_case *test, const char *text);

// A hash of the test's values and of its draws, once it has ended its inputs. It matches a case of
// a report to the test that ran. It may change between releases, so do not store it.
uint64_t vppart_case_hash(const struct vppart_case *test);

// Frees a case that a report has made. It leaves alone one that belongs to a run.
void vppart_case_free(struct vppart_case *test);

// Declares an input that the property draws, such as a text or a list. It takes its place among
// the axes in reports, but has none among their values. The draws of a test belong to the first
// such input until vppart_case_end_input, then to the second, and so on. A config may have 1,024
// of them, besides its axes. A NULL name is filled in as that of an axis is.
vppart_status vppart_config_add_input(struct vppart_config *config, const char *name);

// Draws a signed integer in [lo, hi].
int64_t vppart_draw_int(struct vppart_case *test, int64_t lo, int64_t hi);

// Draws an unsigned integer in [lo, hi].
uint64_t vppart_draw_uint(struct vppart_case *test, uint64_t lo, uint64_t hi);

// Draws 64 uniform bits, as the source of a random generator of your own. They shrink toward
// zero. It may also be called while the property runs, with no vppart_case_begin_input.
uint64_t vppart_draw_bits(struct vppart_case *test);

// Draws a real in [lo, hi), or from -INFINITY to INFINITY any finite one.
double vppart_draw_real(struct vppart_case *test, double lo, double hi);

// Draws a value of an axis of any config, and writes it to `out`: so a list can hold flags, floats
// or values of interest.
void vppart_draw_axis(struct vppart_case *test,
                      const struct vppart_config *config,
                      size_t axis,
                      union vppart_value *out);

// Draws the index of one of `count` alternatives; the first is the simplest. `labels` is NULL, or
// `count` strings by which reports and files know them.
size_t vppart_draw_choice(struct vppart_case *test, const char *const *labels, size_t count);

// Draws UTF-8 of `min` to `max` characters, with a NUL after it. It is never NULL, and lives until
// the test ends. A `max` of SIZE_MAX sets no limit.
//
// `alphabet` is NULL for all of Unicode, or `alphabet_len` bytes of UTF-8 with the simplest
// character first. `len` gets the text's length in bytes. It may be NULL: then all of Unicode
// leaves out U+0000.
const char *vppart_draw_text(struct vppart_case *test,
                             const char *alphabet,
                             size_t alphabet_len,
                             size_t min,
                             size_t max,
                             size_t *len);

// Draws `min` to `max` bytes, and writes their number to `len` unless that is NULL. They are never
// NULL, and live until the test ends.
const uint8_t *vppart_draw_bytes(struct vppart_case *test, size_t min, size_t max, size_t *len);

// Begins a list of `min` to `max` elements. Then draw one for as long as vppart_draw_more says.
void vppart_draw_list(struct vppart_case *test, size_t min, size_t max);

// Draws a list of `min` to `max` values of an axis of any config, and writes their number to `len`
// unless that is NULL. It is far quicker than a loop over vppart_draw_axis, and takes any size up to
// 2^27. The values are never NULL, and live until the test ends. A test that is not valid has none.
const union vppart_value *vppart_draw_values(struct vppart_case *test,
                                             const struct vppart_config *config,
                                             size_t axis,
                                             size_t min,
                                             size_t max,
                                             size_t *len);

// Draws a subset or a permutation: `min` to `max` of `count` values, none twice. It gives their
// indexes, each in the member `u64`, in rising order unless they are `shuffled`. `labels` is as for
// vppart_draw_choice, and the result as for vppart_draw_values.
const union vppart_value *vppart_draw_selection(struct vppart_case *test,
                                                const char *const *labels,
                                                size_t count,
                                                size_t min,
                                                size_t max,
                                                bool shuffled,
                                                size_t *len);

// Like vppart_draw_list, for elements that are a key and then a value.
void vppart_draw_dict(struct vppart_case *test, size_t min, size_t max);

// Begins the next element of a list or a dict, or else ends that and returns false.
bool vppart_draw_more(struct vppart_case *test);

// Begins a span of draws that belong together, such as the fields of a struct. Shrinking deletes,
// moves and replaces whole spans. End it with vppart_draw_end, as those of the next five calls.
void vppart_draw_group(struct vppart_case *test);

// Like vppart_draw_choice, and begins the span of the chosen alternative's draws.
size_t vppart_draw_variant(struct vppart_case *test, const char *const *labels, size_t count);

// Like vppart_draw_variant, with chances in proportion to `count` positive weights.
size_t vppart_draw_weighted(struct vppart_case *test,
                            const char *const *labels,
                            const double *weights,
                            size_t count);

// Begins the span of a value that may be absent, and returns whether to draw one.
bool vppart_draw_optional(struct vppart_case *test);

// Begins the span of a node of a tree, and returns whether it is to have others within it. That
// gets rarer with depth and size, so the recursion ends.
bool vppart_draw_recursion(struct vppart_case *test);

// Begins a span whose draws can be taken back with vppart_draw_reject.
void vppart_draw_filter(struct vppart_case *test);

// Ends the innermost span.
void vppart_draw_end(struct vppart_case *test);

// Takes back the draws of the innermost span. That of a filter stays open, for another try. That
// of an element, such as a key that a set has already, is dropped: go on with vppart_draw_more.
// It returns false if the test is no longer valid.
bool vppart_draw_reject(struct vppart_case *test);

// Draws an integer in [lo, hi], and gives it in decimal digits. Each bound is in decimal digits too
// and has up to 4,096 bits, or is NULL for an open end. The text is never NULL, and lives until the
// test ends. Given a NULL case, or a bound that is no such number, it is "0".
const char *vppart_draw_big_integer(struct vppart_case *test, const char *lo, const char *hi);

// Draws a time of a VPPART_TIME_* `kind` as a count of units in [lo, hi], often at an edge of the
// calendar or the clock. `unit` is in nanoseconds, and must come to one nanosecond, microsecond,
// millisecond, second, minute, hour or day.
int64_t vppart_draw_time(struct vppart_case *test,
                         uint32_t kind,
                         int64_t unit,
                         int64_t lo,
                         int64_t hi);

// Reads `len` bytes of a regular expression, in the syntax of Rust's crate `regex`. Look-around, back
// references, word boundaries and inner anchors cannot be generated: the error says which it found.
vppart_status vppart_pattern_new(const char *expression,
                                 size_t len,
                                 struct vppart_pattern **out);

// Frees a pattern.
void vppart_pattern_free(struct vppart_pattern *pattern);

// Draws UTF-8 that matches the whole of a pattern. The result and `len` are as for
// vppart_draw_text. The text has a NUL within it only if the pattern allows one.
const char *vppart_draw_matching(struct vppart_case *test,
                                 const struct vppart_pattern *pattern,
                                 size_t *len);

// Begins a program: `min` to `max` calls of the `count` commands that `commands` names. It returns
// the program's number, for vppart_case_next_call. Then either end the input, and let each call draw
// its arguments as it runs, or draw them now, in a loop over vppart_draw_call.
size_t vppart_draw_program(struct vppart_case *test,
                           const char *const *commands,
                           size_t count,
                           size_t min,
                           size_t max);

// Begins the next call of the program being drawn and gives its command, or else ends the program and
// returns false.
bool vppart_draw_call(struct vppart_case *test,
                      size_t *command);

// Begins to run the next call of a program and gives its command, or returns false after the last.
// What the property draws and notes from now on belongs to that call, until the next begins. The
// report shows the calls that ran, and a command that no test has run gets a notice.
bool vppart_case_next_call(struct vppart_case *test, size_t program, size_t *command);

// Goes back to before the first call of a program, to run it again. Call it too for a program that
// may not run at all, so that its commands get the notice that they never ran.
void vppart_case_rewind_program(struct vppart_case *test, size_t program);

// Counts the running call as not made. If no test makes any call, the run ends in
// VPPART_TOO_MANY_REJECTIONS. If the call has left the state `untouched`, `auto` may put another
// command in its place. This then returns true: vppart_case_next_call gives that command, whose
// arguments are to be drawn anew. A report leaves out an `untouched` call, and marks any other.
bool vppart_case_skip_call(struct vppart_case *test, bool untouched);

// Says what the running call has returned, in any encoding, for the report to show.
void vppart_case_returned(struct vppart_case *test, const char *text);

// Frees a report.
void vppart_report_free(struct vppart_report *report);

// Whether no test failed. A flaky failure is not a pass.
bool vppart_report_passed(const struct vppart_report *report);

// Whether a test failed, but not every time that it was run.
bool vppart_report_flaky(const struct vppart_report *report);

// The tests run, up to and including the first failure. Discards do not count.
uint64_t vppart_report_tests(const struct vppart_report *report);

// The inputs discarded before the first failure.
uint64_t vppart_report_discards(const struct vppart_report *report);

// The seed, which gives the same run again.
uint64_t vppart_report_seed(const struct vppart_report *report);

// The report for people, in whole lines. Its wording may change between releases.
const char *vppart_report_text(const struct vppart_report *report);

// The report for programs, as one line of JSON.
const char *vppart_report_json(const struct vppart_report *report);

// What the property said of the failing input, or "".
const char *vppart_report_cause(const struct vppart_report *report);

// The line VPPART_REPLAY=..., which makes this property run the failing input alone, or "".
const char *vppart_report_replay(const struct vppart_report *report);

// Writes the simplest input found to fail. A report of a pass has none.
vppart_status vppart_report_input(const struct vppart_report *report,
                                  union vppart_value *out,
                                  size_t len);

// Gives failure number `index`, or returns VPPART_EXHAUSTED past the last. Number 0 is the one that
// the other calls speak of, and the rest are of other kinds. `input` has room for `len` values.
vppart_status vppart_report_failure(const struct vppart_report *report,
                                    size_t index,
                                    union vppart_value *input,
                                    size_t len,
                                    const char **kind,
                                    const char **cause,
                                    const char **replay);

// Makes a case that has the values of failure number `index`, and gives its draws again. Free it
// with vppart_case_free. It returns VPPART_EXHAUSTED past the last failure, and for one that came
// before its test had ended its inputs, since drawing them might fail again.
vppart_status vppart_report_case(const struct vppart_report *report,
                                 size_t index,
                                 struct vppart_case **out);

// Gives the highest score of a test that passed, and a case of that test to free with
// vppart_case_free, or NULL if it left an input open. It returns VPPART_EXHAUSTED if no such test
// had a score.
vppart_status vppart_report_highest_score(const struct vppart_report *report,
                                          double *score,
                                          struct vppart_case **test);

// Gives label number `index`, the most common first, and how many tests had it. It returns
// VPPART_EXHAUSTED past the last.
vppart_status vppart_report_label(const struct vppart_report *report,
                                  size_t index,
                                  const char **label,
                                  uint64_t *tests);

// Gives notice number `index`, or returns VPPART_EXHAUSTED past the last. A notice says where the
// run tested less, or other things, than it seems to have. `kind` is a word for programs, such as
// "journal" or "replay". A run that passes also writes its notices to standard error. The JSON
// report leaves out the notice of a journal, so that a resumed run has the same JSON.
vppart_status vppart_report_notice(const struct vppart_report *report,
                                   size_t index,
                                   const char **kind,
                                   const char **text);

// Tells how the failure depends on an axis, while the others keep their reported values: whether
// any value was seen to pass, the ends of the failing stretch around the reported value, and
// whether the test also failed beyond them. It returns VPPART_EXHAUSTED if that is not known: for
// a flaky or a replayed failure, or where the budget for shrinking ran out first.
vppart_status vppart_report_extent(const struct vppart_report *report,
                                   size_t axis,
                                   bool *matters,
                                   union vppart_value *lo,
                                   union vppart_value *hi,
                                   bool *elsewhere);

// Tests a property, and shrinks and explains its first failure. VPPART_OK means that there is a
// report, not that the property passed. Too many discards are VPPART_TOO_MANY_REJECTIONS.
//
// `name` tells this property's replay lines and past failures from others'. The variables
// VPPART_SEED, VPPART_TESTS, VPPART_STRATEGY, VPPART_REPEATABLE, VPPART_ISOLATION, VPPART_REPLAY and
// VPPART_FUZZER_INPUT override the config. VPPART_FAILURE_FOLDER and VPPART_CORPUS serve one that
// has no such folder.
vppart_status vppart_check(const struct vppart_config *config,
                           const char *name,
                           vppart_property_fn property,
                           void *userdata,
                           struct vppart_report **out);

// Like vppart_check, for a property that takes a vppart_case.
vppart_status vppart_check_cases(const struct vppart_config *config,
                                 const char *name,
                                 vppart_case_fn property,
                                 void *userdata,
                                 struct vppart_report **out);

// Runs a property once, on the input that a fuzzer's bytes stand for, and gives the outcome. A
// failure is also written to standard error; abort then, so that the fuzzer keeps the bytes.
// vppart_config_set_fuzzer_input makes a check shrink them. `data` may be NULL if `len` is 0.
vppart_status vppart_fuzz(const struct vppart_config *config,
                          vppart_case_fn property,
                          void *userdata,
                          const uint8_t *data,
                          size_t len,
                          vppart_outcome *out);

// Makes the report of UndefinedBehaviorSanitizer a failure of the test that is running. If you
// define `void __ubsan_on_report(void)`, call it from there. Otherwise, on x86-64 Linux, the
// library patches the sanitizer's empty hook to jump here when it is loaded. To prevent that, define a
// hook, or in C++ VPPART_NO_UBSAN_HOOK: see docs/crashes.md.
void vppart_on_ubsan_report(void);

// Starts the run that vppart_check would make, but without isolation. The config is copied.
vppart_status vppart_runner_new(const struct vppart_config *config,
                                const char *name,
                                struct vppart_runner **out);

// Starts a run that is only to give tests, as a vppart_gen does for axes alone: tell it that each
// has passed. It has no budget, reads no variable, and keeps no file.
vppart_status vppart_runner_new_endless(const struct vppart_config *config,
                                        struct vppart_runner **out);

// The seed, whether it was given or came from the operating system.
vppart_status vppart_runner_seed(const struct vppart_runner *runner, uint64_t *out);

// Frees a runner, and its cases. Its reports live on.
void vppart_runner_free(struct vppart_runner *runner);

// Writes the test to run next, or returns VPPART_EXHAUSTED once the report is ready. Until its
// outcome is told, it gives the same test again. Drawn inputs need vppart_runner_ask_case.
vppart_status vppart_runner_ask(struct vppart_runner *runner, union vppart_value *out, size_t len);

// Gives the outcome of the test that was asked for. `cause` is NULL, or says why it failed, in any
// encoding.
vppart_status vppart_runner_tell(struct vppart_runner *runner,
                                 vppart_outcome outcome,
                                 const char *cause);

// Gives the next test as a case, which is its ticket: run it on any thread, and tell its outcome
// in any order. Each call gives another, up to as many in flight as there are workers.
//
// It returns VPPART_WAIT if an outcome has to be told first, and VPPART_EXHAUSTED once the report
// is ready. Cases that are still in flight then need not be told.
vppart_status vppart_runner_ask_case(struct vppart_runner *runner, struct vppart_case **out);

// Gives the outcome of a case, which is then gone. If the test's own calls had an error, or its
// outcome cannot be recorded, it returns that error from then on, and the run cannot go on.
vppart_status vppart_runner_tell_case(struct vppart_runner *runner,
                                      struct vppart_case *test,
                                      vppart_outcome outcome);

// Says in whole lines how to repeat the run, and the tests whose outcomes it is waiting for: what
// to show when a run is interrupted. No case may be drawing meanwhile. The text lives until the
// next such call.
vppart_status vppart_runner_describe(struct vppart_runner *runner, const char **out);

// Makes the report of a run. Before its end there is one only if a test has failed: a run that is
// interrupted while shrinking reports the simplest failure so far.
vppart_status vppart_runner_report(const struct vppart_runner *runner, struct vppart_report **out);

// Calls `call` once in a child process, as isolation runs a test: for a host that drives a runner
// and runs the tests itself. `fork` is as for vppart_config_use_fork, and both get `userdata`.
// `timeout_seconds` must be positive. Like isolation, it needs a POSIX system.
//
// `cause` has VPPART_CAUSE_SIZE bytes. It gets an empty string if the call returned, and otherwise
// how it ended, such as "the test crashed with SIGSEGV".
vppart_status vppart_call_isolated(vppart_call_fn call,
                                   vppart_fork_fn fork,
                                   void *userdata,
                                   double timeout_seconds,
                                   char *cause);

// Makes a picker with room for `capacity` executed objects, within which picking and observing
// make no heap call. Past it, the room doubles.
vppart_status vppart_picker_new(vppart_distance_fn distance,
                                void *userdata,
                                size_t capacity,
                                struct vppart_picker **out);

// Frees a picker.
void vppart_picker_free(struct vppart_picker *picker);

// Records the candidate farthest from every executed object as executed, and gives its place in
// `candidates`. The first wins a tie. The other ids may be reused.
vppart_status vppart_picker_pick(struct vppart_picker *picker,
                                 const uint64_t *candidates,
                                 size_t len,
                                 size_t *out);

// Records an object that was tested elsewhere.
vppart_status vppart_picker_observe(struct vppart_picker *picker, uint64_t id);

// Reorders a suite so that each object is the farthest from all before it, those already executed
// included, and records them all as executed.
vppart_status vppart_picker_order(struct vppart_picker *picker, uint64_t *suite, size_t len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* VPPART_H */
