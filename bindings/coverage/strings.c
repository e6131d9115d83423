/* The functions that compare or search strings and memory.
 *
 * They are defined here, weakly, and pass each call on to the C library. Unlike wrapping at link
 * time, that also catches the calls of std::string within the C++ library. A sanitizer that is
 * linked statically has its own definitions, which win, and which call the hooks at the end. */
#define _GNU_SOURCE
#include "trace.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#define WEAK __attribute__((weak))

struct operand {
    const void *start;
    size_t length;
};

static struct operand memory(const void *start, size_t length) {
    return (struct operand){start, length < MAX_OPERAND_BYTES ? length : MAX_OPERAND_BYTES};
}

static struct operand text(const char *start, size_t most) {
    struct operand operand = {start, 0};
    while (operand.length < memory(start, most).length && start[operand.length]) {
        ++operand.length;
    }
    return operand;
}

static uint32_t below(struct trace *trace, uint32_t bound) {
    trace->random = trace->random * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)((trace->random >> 32) * bound >> 32);
}

/* Of too many calls, it keeps a fair sample. */
static void note(bool is_search, bool has_matched, struct operand left, struct operand right) {
    struct trace *trace = vppart_coverage_recording;
    const uint32_t made = trace->string_calls_made;
    trace->string_calls_made += made < UINT32_MAX - 1;
    const uint32_t place = made < MAX_STRING_CALLS ? made : below(trace, made + 1);
    if (place >= MAX_STRING_CALLS) {
        return;
    }
    struct string_call *call = &trace->string_calls[place];
    call->branch = trace->last_branch;
    call->is_search = is_search;
    call->has_matched = has_matched;
    for (int side = 0; side < 2; ++side) {
        const struct operand operand = side ? right : left;
        call->addresses[side] = (uintptr_t)operand.start;
        call->lengths[side] = (uint8_t)operand.length;
        for (size_t i = 0; i < operand.length; ++i) {
            call->operands[side][i] = ((const uint8_t *)operand.start)[i];
        }
    }
}

static void note_memory(const void *a, const void *b, size_t length, int result) {
    if (vppart_coverage_recording) {
        note(false, result == 0, memory(a, length), memory(b, length));
    }
}

static void note_texts(const char *a, const char *b, size_t most, int result) {
    if (vppart_coverage_recording) {
        note(false, result == 0, text(a, most), text(b, most));
    }
}

static void note_text_search(const char *within, const char *wanted, const char *found) {
    if (vppart_coverage_recording) {
        note(true, found != NULL, text(within, SIZE_MAX), text(wanted, SIZE_MAX));
    }
}

static void note_memory_search(const void *within, size_t length, const void *wanted,
                               size_t wanted_length, const void *found) {
    if (vppart_coverage_recording) {
        /* The caller need have no more bytes than those up to the match. */
        length = found ? (size_t)((const char *)found - (const char *)within) : length;
        note(true, found != NULL, memory(within, length), memory(wanted, wanted_length));
    }
}

/* A search for any of a set counts as one for a single member. */
static void note_set_search(const char *within, const char *set, bool has_matched) {
    struct trace *trace = vppart_coverage_recording;
    if (trace && *set) {
        const char *member = set + below(trace, (uint32_t)text(set, SIZE_MAX).length);
        note(true, has_matched, text(within, SIZE_MAX), memory(member, 1));
    }
}

static void *find_next(void **known, const char *name) {
    void *function = __atomic_load_n(known, __ATOMIC_RELAXED);
    if (!function && !(function = dlsym(RTLD_NEXT, name))) {
        fputs("vppart-coverage needs the C library as a shared one; do not link with -static\n",
              stderr);
        abort();
    }
    __atomic_store_n(known, function, __ATOMIC_RELAXED);
    return function;
}

/* Defines a function that has the `result` of the next of its name, and then does `noting`. */
#define INTERPOSE(type, name, parameters, arguments, noting)                                       \
    WEAK type name parameters {                                                                    \
        static void *next;                                                                         \
        type const result = ((__typeof__(name) *)find_next(&next, #name))arguments;                \
        noting;                                                                                    \
        return result;                                                                             \
    }

/* clang-format off */
#define COMPARE_MEMORY(name) \
    INTERPOSE(int, name, (const void *a, const void *b, size_t n), (a, b, n), \
              note_memory(a, b, n, result))
#define COMPARE_TEXTS(name) \
    INTERPOSE(int, name, (const char *a, const char *b), (a, b), \
              note_texts(a, b, SIZE_MAX, result))
#define COMPARE_PREFIXES(name) \
    INTERPOSE(int, name, (const char *a, const char *b, size_t n), (a, b, n), \
              note_texts(a, b, n, result))
#define FIND_TEXT(name) \
    INTERPOSE(char *, name, (const char *a, const char *b), (a, b), note_text_search(a, b, result))
#define FIND_CHARACTER(name) \
    INTERPOSE(char *, name, (const char *a, int c), (a, c), \
              note_text_search(a, (char[]){(char)c, 0}, result))
#define FIND_BYTE(name) \
    INTERPOSE(void *, name, (const void *a, int c, size_t n), (a, c, n), \
              note_memory_search(a, n, &(char){(char)c}, 1, result))
#define FIND_MEMBER(type, name, has_matched) \
    INTERPOSE(type, name, (const char *a, const char *set), (a, set), \
              note_set_search(a, set, has_matched))

COMPARE_MEMORY(memcmp)
COMPARE_MEMORY(bcmp)
COMPARE_TEXTS(strcmp)
COMPARE_TEXTS(strcasecmp)
COMPARE_PREFIXES(strncmp)
COMPARE_PREFIXES(strncasecmp)
FIND_TEXT(strstr)
FIND_TEXT(strcasestr)
FIND_CHARACTER(strchr)
FIND_CHARACTER(strrchr)
FIND_BYTE(memchr)
FIND_BYTE(memrchr)
FIND_MEMBER(char *, strpbrk, result != NULL)
FIND_MEMBER(size_t, strspn, result > 0)
FIND_MEMBER(size_t, strcspn, a[result] != 0)
INTERPOSE(void *, memmem, (const void *a, size_t n, const void *b, size_t m), (a, n, b, m),
          note_memory_search(a, n, b, m, result))

#define HOOK(name, noting, ...) \
    void __sanitizer_weak_hook_##name(void *caller, __VA_ARGS__) { (void)caller, noting; }

HOOK(memcmp, note_memory(a, b, n, result), const void *a, const void *b, size_t n, int result)
HOOK(strcmp, note_texts(a, b, SIZE_MAX, result), const char *a, const char *b, int result)
HOOK(strcasecmp, note_texts(a, b, SIZE_MAX, result), const char *a, const char *b, int result)
HOOK(strncmp, note_texts(a, b, n, result), const char *a, const char *b, size_t n, int result)
HOOK(strncasecmp, note_texts(a, b, n, result), const char *a, const char *b, size_t n, int result)
HOOK(strstr, note_text_search(a, b, result), const char *a, const char *b, char *result)
HOOK(strcasestr, note_text_search(a, b, result), const char *a, const char *b, char *result)
HOOK(memmem, note_memory_search(a, n, b, m, result),
     const void *a, size_t n, const void *b, size_t m, void *result)
/* clang-format on */
