/* Calls the library from a thread, unloads it, and only then lets the thread end. */
#define _GNU_SOURCE
#undef NDEBUG
#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <vppart.h>

#define CALL(function) (__extension__(__typeof__(function) *) dlsym(library, #function))

static void *library;
static pthread_barrier_t turn;

static vppart_outcome is_small(const vppart_value *test, size_t len, char *cause, void *userdata) {
    (void)len, (void)cause, (void)userdata;
    return test[0].i64 < 4242;
}

static void *use_library(void *unused) {
    vppart_config *config = CALL(vppart_config_new)();
    assert(CALL(vppart_config_add_int)(config, "n", 1, 0) == VPPART_INVALID_ARGUMENT);
    assert(*CALL(vppart_last_error)());
    assert(CALL(vppart_config_add_int)(config, "n", 0, 100000) == VPPART_OK);
    vppart_report *report = NULL;
    assert(CALL(vppart_check)(config, "n is small", is_small, NULL, &report) == VPPART_OK);
    CALL(vppart_report_free)(report);
    CALL(vppart_config_free)(config);

    pthread_barrier_wait(&turn);
    pthread_barrier_wait(&turn);
    return unused;
}

int main(int argc, char **argv) {
    assert(argc == 2 && pthread_barrier_init(&turn, NULL, 2) == 0);
    for (int round = 0; round < 2; round++) {
        pthread_t thread;
        library = dlopen(argv[1], RTLD_NOW);
        assert(library && pthread_create(&thread, NULL, use_library, NULL) == 0);
        pthread_barrier_wait(&turn);
        assert(dlclose(library) == 0);
        /* A pending destructor would keep it loaded here, and crash under another C library. */
        assert(dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) == NULL);
        pthread_barrier_wait(&turn);
        assert(pthread_join(thread, NULL) == 0);
    }
    return 0;
}
