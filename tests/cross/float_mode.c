/* The host's floating-point mode changes no test, and the library changes nothing of it. */
#include <fenv.h>
#include <float.h>
#include <stdio.h>
#include <string.h>
#include <vppart.h>

#ifdef __aarch64__
/* FPCR: three roundings, flushing to zero, and the default NaN. */
static const unsigned MODES[] = {1u << 22, 2u << 22, 3u << 22, 1u << 24, 1u << 25};
#define get_mode() __builtin_aarch64_get_fpcr()
#define set_mode(mode) __builtin_aarch64_set_fpcr(mode)
#else
#include <xmmintrin.h>
/* MXCSR without its flags: three roundings, flushing to zero, and traps. */
static const unsigned MODES[] = {0x3F80, 0x5F80, 0x7F80, 0x9FC0, 0x100};
#define get_mode() (_mm_getcsr() & ~0x3Fu)
#define set_mode(mode) _mm_setcsr(mode)
#endif

enum { AXES = 4, TESTS = 200 };

struct host {
    unsigned mode;
    /* The mode that the filter changes to. */
    unsigned wanted;
    int kept;
};

static int32_t filter(const vppart_value *test, size_t len, void *userdata) {
    struct host *host = userdata;
    (void)test, (void)len;
    host->kept = host->kept && get_mode() == host->mode;
    if (host->mode != host->wanted)
        set_mode(host->mode = host->wanted);
    return 1;
}

/* Draws tests with `flags` raised, and returns whether the mode and the flags were kept. */
static int draw(unsigned mode, unsigned wanted, int flags, double *tests) {
    struct host host = {mode, wanted, 1};
    unsigned usual = get_mode();
    vppart_config *config = vppart_config_new();
    vppart_gen *generator = NULL;
    int error;

    set_mode(mode);
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(flags);
    error = vppart_config_add_real(config, "x", 0.1, 0.7) ||
            vppart_config_add_real(config, "tiny", 1e-310, 1e-308) ||
            vppart_config_add_log(config, "wide", 1e-300, 1e300) ||
            vppart_config_add_real(config, "all", -DBL_MAX, DBL_MAX) ||
            vppart_config_set_filter(config, filter, &host) || vppart_config_set_seed(config, 1) ||
            vppart_gen_new(config, &generator);
    for (int test = 0; test < TESTS && !error; test++)
        error = vppart_gen_next(generator, tests + test * AXES, AXES);
    host.kept = host.kept && get_mode() == wanted && fetestexcept(FE_ALL_EXCEPT) == flags;
    set_mode(usual);

    if (error)
        puts(vppart_last_error());
    vppart_gen_free(generator);
    vppart_config_free(config);
    return !error && host.kept;
}

static int failures;

static void expect(int holds, unsigned mode, const char *otherwise) {
    if (!holds)
        printf("in mode %#x %s\n", mode, otherwise);
    failures += !holds;
}

int main(void) {
    static double expected[TESTS * AXES], tests[TESTS * AXES];
    unsigned usual = get_mode();
    expect(draw(usual, usual, FE_DIVBYZERO, expected), usual, "the flags were not kept");
    for (size_t i = 0; i < sizeof MODES / sizeof *MODES; i++) {
        unsigned mode = MODES[i];
        expect(draw(mode, mode, 0, tests), mode, "the mode or the flags were not kept");
        expect(!memcmp(tests, expected, sizeof tests), mode, "the tests differ");
        expect(draw(usual, mode, 0, tests), mode, "what the filter set did not stay");
        expect(!memcmp(tests, expected, sizeof tests), mode, "the tests differ after the filter");
    }
    return failures != 0;
}
