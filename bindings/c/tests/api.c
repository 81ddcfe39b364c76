// Calls every function, rightly and wrongly. Its argument is the path of small.att.

#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "phifst.h"

#define OK(call) assert((call) == PHIFST_STATUS_OK)
#define FAILS(call, status, cause) \
    assert((call) == PHIFST_STATUS_##status && strstr(phifst_last_error(), cause))

// Checks the number of results and the last of them, and frees them.
static void expect(phifst_results *results, size_t count, const char *last, double cost) {
    assert(phifst_results_count(results) == count && phifst_results_is_complete(results));
    assert(strcmp(phifst_results_output(results, count - 1), last) == 0);
    assert(phifst_results_cost(results, count - 1) == cost && !phifst_results_is_fallback(results));
    assert(!phifst_results_output(results, count) && isinf(phifst_results_cost(results, count)));
    phifst_results_free(results);
}

static void test_lookup(const phifst_model *model) {
    phifst_results *results;
    OK(phifst_lookup(model, "ké", 5, NULL, &results));
    expect(results, 2, "ce", 3);

    phifst_status (*const setters[])(phifst_options *, double) = {
        phifst_options_set_max_cost, phifst_options_set_max_cost_per_char, phifst_options_set_beam};
    for (size_t index = 0; index < 3; index++) {
        phifst_options *options = phifst_options_new();
        OK(setters[index](options, 1));
        OK(phifst_lookup(model, "ké", 5, options, &results));
        expect(results, 1, "cé", 1);
        OK(setters[index](options, NAN));
        FAILS(phifst_lookup(model, "ké", 5, options, &results), USAGE, "must be");
        phifst_options_free(options);
    }

    phifst_options *options = phifst_options_new();
    OK(phifst_options_set_timeout(options, UINT64_MAX));
    OK(phifst_options_set_max_steps(options, 1));
    OK(phifst_lookup(model, "kés", 5, options, &results));
    assert(!phifst_results_is_complete(results));
    phifst_results_free(results);
    phifst_options_free(options);
}

static void test_pathsum(const phifst_model *model) {
    const double real = exp(-1) + exp(-3), expected[] = {-log(real), real, 1, 2, 1};
    double sum;
    for (int semiring = PHIFST_SEMIRING_LOG; semiring <= PHIFST_SEMIRING_BOOLEAN; semiring++) {
        OK(phifst_pathsum(model, "ké", semiring, NULL, &sum));
        assert(fabs(sum - expected[semiring]) < 1e-9);
    }
    FAILS(phifst_pathsum(model, "ké", 99, NULL, &sum), USAGE, "no semiring 99");
    assert(isnan(sum));
}

// Frees the model, which its matchers must outlive.
static void test_matcher(phifst_model *model) {
    phifst_matcher *matcher, *fork;
    phifst_results *results;
    bool can_match;
    OK(phifst_matcher_new(model, NULL, &matcher));
    phifst_model_free(model);
    OK(phifst_matcher_push(matcher, "ké"));
    OK(phifst_matcher_fork(matcher, &fork));
    OK(phifst_matcher_push(matcher, "x"));
    OK(phifst_matcher_can_match(matcher, &can_match));
    assert(!can_match);
    OK(phifst_matcher_clear(matcher));
    OK(phifst_matcher_pop(matcher));
    OK(phifst_matcher_can_match(matcher, &can_match));
    assert(can_match);
    phifst_matcher_free(matcher);

    OK(phifst_matcher_best(fork, 5, &results));
    expect(results, 2, "ce", 3);
    OK(phifst_matcher_pop(fork));
    OK(phifst_matcher_completions(fork, 2, &results));
    expect(results, 2, "cés", 1.5);
    phifst_matcher_free(fork);
}

static void test_misuse(phifst_model *model) {
    phifst_model *other = model;
    phifst_results *results;
    FAILS(phifst_model_load("no/such.phi", &other), IO, "no/such.phi");
    assert(!other);
    FAILS(phifst_model_from_bytes("junk", 4, &other), INVALID, "");
    FAILS(phifst_model_from_bytes(NULL, 4, &other), USAGE, "NULL");
    FAILS(phifst_model_load("en", NULL), USAGE, "NULL");
    FAILS(phifst_lookup(NULL, "a", 1, NULL, &results), USAGE, "the model is NULL");
    FAILS(phifst_lookup(model, NULL, 1, NULL, &results), USAGE, "the word is NULL");
    FAILS(phifst_lookup(model, "k\xe9", 1, NULL, &results), INVALID, "UTF-8 at byte 1");
    FAILS(phifst_lookup(model, "a", SIZE_MAX, NULL, &results), USAGE, "k may be");
    FAILS(phifst_matcher_push(NULL, "a"), USAGE, "the matcher is NULL");
    static char long_word[100002];
    memset(long_word, 'a', sizeof long_word - 1);
    FAILS(phifst_lookup(model, long_word, 1, NULL, &results), LIMIT, "symbols");
    assert(phifst_results_count(results) == 0);
    phifst_results_free(results);
}

int main(int argc, char **argv) {
    assert(argc == 2 && *phifst_last_error() == 0);
    phifst_model *model;
    OK(phifst_model_load(argv[1], &model));
    test_lookup(model);
    test_pathsum(model);
    test_misuse(model);
    test_matcher(model);
    puts("C: 4 passed, 0 failed");
}
