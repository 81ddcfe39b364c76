// The checker and the normalizer. Its argument is the path of speller.toml.

#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "phifst.h"

#define OK(call) assert((call) == PHIFST_STATUS_OK)
#define SAME(left, right) assert(strcmp(left, right) == 0)

static bool is_right(phifst_checker *checker, const char *word) {
    bool verdict;
    OK(phifst_checker_is_right(checker, word, &verdict));
    return verdict;
}

static void test_checker(const phifst_model *model) {
    phifst_checker *checker;
    OK(phifst_checker_new(model, 1, NULL, &checker));
    assert(is_right(checker, "Café") && !is_right(checker, "cta") && !is_right(checker, "Zorblax"));
    OK(phifst_checker_add(checker, "Zorblax"));
    OK(phifst_checker_keep(checker, "quux"));
    assert(is_right(checker, "Zorblax") && is_right(checker, "QUUX"));

    phifst_strings *suggestions;
    OK(phifst_checker_suggestions(checker, "Zorblx", &suggestions));
    assert(phifst_strings_count(suggestions) == 1 && !phifst_strings_get(suggestions, 1));
    SAME(phifst_strings_get(suggestions, 0), "Zorblax");
    phifst_strings_free(suggestions);

    phifst_misspellings *found;
    OK(phifst_checker_check(checker, "😀 café cta", &found));
    phifst_span span = phifst_misspellings_span(found, 0);
    assert(phifst_misspellings_count(found) == 1 && !phifst_misspellings_word(found, 1));
    assert(span.byte_start == 11 && span.char_start == 7 && span.utf16_start == 8);
    assert(span.byte_end == 14 && span.char_end == 10 && span.utf16_end == 11);
    SAME(phifst_misspellings_word(found, 0), "cta");
    SAME(phifst_strings_get(phifst_misspellings_suggestions(found, 0), 0), "cat");
    phifst_misspellings_free(found);

    assert(phifst_checker_check(checker, "caf\xe9", &found) == PHIFST_STATUS_INVALID && !found);
    assert(phifst_checker_keep(NULL, "a") == PHIFST_STATUS_USAGE);
    phifst_checker_free(checker);
}

static void expect_rewritten(const phifst_model *model, bool uses_context, const char *expected) {
    phifst_options *options = phifst_options_new();
    phifst_normalizer *normalizer;
    char *rewritten;
    OK(phifst_options_set_context(options, uses_context));
    OK(phifst_normalizer_new(model, 0, options, &normalizer));
    OK(phifst_normalizer_keep(normalizer, "cta"));
    OK(phifst_normalizer_rewrite(normalizer, "Drive the caz, cta!", &rewritten));
    SAME(rewritten, expected);
    phifst_text_free(rewritten);
    phifst_normalizer_free(normalizer);
    phifst_options_free(options);
}

int main(int argc, char **argv) {
    assert(argc == 2);
    phifst_model *model;
    OK(phifst_model_load(argv[1], &model));
    test_checker(model);
    expect_rewritten(model, true, "Drive the car, cta!");
    expect_rewritten(model, false, "Drive the cat, cta!");
    phifst_model_free(model);
    puts("C: 3 passed, 0 failed");
}
