/* The hooks of -fsanitize-coverage=trace-pc,trace-cmp. */
#include "trace.h"

#define CALLER ((uintptr_t)__builtin_return_address(0))
#define INLINE static inline __attribute__((always_inline))

/* The first time that a test reaches a site, or whenever it is not in its own slot. */
static __attribute__((noinline)) struct site *find(struct trace *trace, uintptr_t address,
                                                   size_t slot, uint8_t kind) {
    while (trace->sites[slot].address != address && trace->sites[slot].address != 0) {
        /* A long stride, since the neighbours of a site's slot are mostly taken too. */
        slot = (slot + (address * 0x9E3779B1u >> 12 | 1)) % SITE_SLOTS;
    }
    struct site *site = &trace->sites[slot];
    if (site->address == 0) {
        if (trace->sites_in_use == MAX_SITES) {
            return NULL;
        }
        ++trace->sites_in_use;
        site->address = address;
    }
    if (site->count == 0) {
        trace->reached[trace->sites_reached++ % MAX_SITES] = (uint32_t)slot;
        site->kind = kind;
        site->gap = UINT64_MAX;
        site->was_equal = false;
    }
    site->count += site->count < UINT32_MAX;
    return site;
}

/* Counts a visit. No two calls end within four bytes, so nearby code gets nearby slots. */
INLINE struct site *visit(struct trace *trace, uintptr_t address, uint8_t kind) {
    const size_t slot = address / 4 % SITE_SLOTS;
    struct site *site = &trace->sites[slot];
    if (site->address != address || site->count - 1 >= UINT32_MAX - 1) {
        return find(trace, address, slot, kind);
    }
    ++site->count;
    return site;
}

INLINE void compare(uintptr_t address, uint8_t kind, bool is_constant, uint64_t left,
                    uint64_t right, uint64_t difference) {
    struct trace *trace = vppart_coverage_recording;
    struct site *site = trace ? visit(trace, address, kind) : NULL;
    if (!site) {
        return;
    }
    /* Equal operands wrap around to the greatest gap. */
    const uint64_t gap = ((int64_t)difference < 0 ? -difference : difference) - 1;
    site->was_equal |= difference == 0;
    if (gap <= site->gap) {
        site->left = left;
        site->right = right;
        site->gap = gap;
        site->is_constant = is_constant;
    }
}

void __sanitizer_cov_trace_pc(void) {
    struct trace *trace = vppart_coverage_recording;
    if (trace) {
        trace->last_branch = CALLER;
        visit(trace, CALLER, KIND_BRANCH);
    }
}

/* A constant comes first, and is kept on the right. */
#define INTEGER_HOOKS(bytes, bits)                                                                 \
    void __sanitizer_cov_trace_cmp##bytes(uint##bits##_t a, uint##bits##_t b) {                    \
        compare(CALLER, bytes, false, a, b, (uint64_t)(int##bits##_t)(a - b));                     \
    }                                                                                              \
    void __sanitizer_cov_trace_const_cmp##bytes(uint##bits##_t b, uint##bits##_t a) {              \
        compare(CALLER, bytes, true, a, b, (uint64_t)(int##bits##_t)(a - b));                      \
    }

INTEGER_HOOKS(1, 8)
INTEGER_HOOKS(2, 16)
INTEGER_HOOKS(4, 32)
INTEGER_HOOKS(8, 64)

/* Rises with the double that has these bits, at half their pace, so that no difference wraps. */
INLINE uint64_t rank(uint64_t bits) {
    const uint64_t size = (bits & INT64_MAX) / 2;
    return bits >> 63 ? -size : size;
}

/* The bits of a float as those of a double. One that is subnormal becomes zero. */
INLINE uint64_t widen(uint32_t bits) {
    const uint64_t sign = (uint64_t)(bits >> 31) << 63, exponent = bits >> 23 & 0xFF;
    const uint64_t fraction = (uint64_t)(bits & 0x7FFFFF) << 29;
    return exponent == 0 ? sign
                         : sign | (exponent == 0xFF ? 0x7FF : exponent + 896) << 52 | fraction;
}

/* Only GCC calls these two. */
void __sanitizer_cov_trace_cmpd(double a, double b) {
    const union {
        double real;
        uint64_t bits;
    } left = {a}, right = {b};
    compare(CALLER, KIND_REAL, false, left.bits, right.bits, rank(left.bits) - rank(right.bits));
}

void __sanitizer_cov_trace_cmpf(float a, float b) {
    const union {
        float real;
        uint32_t bits;
    } narrow[2] = {{a}, {b}};
    const uint64_t left = widen(narrow[0].bits), right = widen(narrow[1].bits);
    compare(CALLER, KIND_REAL, false, left, right, rank(left) - rank(right));
}

void __sanitizer_cov_trace_switch(uint64_t value, uint64_t *cases) {
    struct trace *trace = vppart_coverage_recording;
    struct site *site = trace ? visit(trace, CALLER, KIND_SWITCH) : NULL;
    if (site) {
        site->left = value;
        site->right = (uintptr_t)cases;
    }
}
