/* Adaptive random testing on strings: of ten random ones, run the one with the greatest edit
 * distance from all that ran before. Then order an existing suite, most different first. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vppart.h>

enum { LONGEST = 15, CANDIDATES = 10, TESTS = 12 };

typedef char word[LONGEST + 1];

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* An id is an index into the array of words that userdata points to. */
static double edit_distance(uint64_t first, uint64_t second, void *userdata) {
    const char *a = ((word *)userdata)[first], *b = ((word *)userdata)[second];
    size_t row[LONGEST + 1], width = strlen(b);
    for (size_t j = 0; j <= width; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= width; j++) {
            size_t replaced = diagonal + (*a != b[j - 1]);
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    return (double)row[width];
}

static void make_random(word text) {
    int length = rand() % (LONGEST + 1);
    for (int i = 0; i < length; i++)
        text[i] = "0123456789+-.e"[rand() % 14];
    text[length] = '\0';
}

static int generate(void) {
    static word words[TESTS * CANDIDATES];
    vppart_picker *picker = NULL;
    int failed = vppart_picker_new(edit_distance, words, TESTS, &picker);
    for (uint64_t test = 0; test < TESTS && !failed; test++) {
        uint64_t ids[CANDIDATES];
        size_t winner;
        for (size_t i = 0; i < CANDIDATES; i++) {
            ids[i] = test * CANDIDATES + i;
            make_random(words[ids[i]]);
        }
        failed = vppart_picker_pick(picker, ids, CANDIDATES, &winner);
        if (!failed)
            printf("strtod(\"%s\") = %g\n", words[ids[winner]], strtod(words[ids[winner]], NULL));
    }
    vppart_picker_free(picker);
    return failed;
}

static int reorder(void) {
    static word suite[] = {"1", "2", "12", "-1.5e+300", "-1.5e+301", "0x1p-1074", "nan"};
    uint64_t ids[] = {0, 1, 2, 3, 4, 5, 6};
    size_t count = sizeof ids / sizeof *ids;
    vppart_picker *picker = NULL;
    int failed = vppart_picker_new(edit_distance, suite, count, &picker) ||
                 vppart_picker_order(picker, ids, count);
    for (size_t i = 0; i < count && !failed; i++)
        printf("%zu: %s\n", i + 1, suite[ids[i]]);
    vppart_picker_free(picker);
    return failed;
}

int main(void) {
    if (generate() || reorder()) {
        fprintf(stderr, "%s\n", vppart_last_error());
        return 1;
    }
    return 0;
}
