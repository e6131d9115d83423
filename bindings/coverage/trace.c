/* Each thread that runs tests has a trace, from its first test until it ends. */
#define _GNU_SOURCE
#include "trace.h"

#include <pthread.h>
#include <sys/mman.h>

__thread struct trace *vppart_coverage_recording __attribute__((tls_model("initial-exec")));

static pthread_key_t own_trace;
static bool has_key;

static void release(void *trace) {
    vppart_coverage_recording = NULL;
    munmap(trace, sizeof(struct trace));
}

static void create_key(void) {
    has_key = pthread_key_create(&own_trace, release) == 0;
}

struct trace *vppart_coverage_trace_1(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_key);
    struct trace *trace = has_key ? pthread_getspecific(own_trace) : NULL;
    if (trace || !has_key) {
        return trace;
    }
    /* Only the pages that are written take memory. */
    trace = mmap(NULL, sizeof *trace, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trace == MAP_FAILED) {
        return NULL;
    }
    if (pthread_setspecific(own_trace, trace) != 0) {
        release(trace);
        return NULL;
    }
    trace->recording = &vppart_coverage_recording;
    return trace;
}
