// Corrects a word, weighs the best correction, and completes the word as it is typed:
//     suggest en recieve

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "phifst.h"

static void check(phifst_status status) {
    if (status != PHIFST_STATUS_OK) {
        fprintf(stderr, "suggest: %s\n", phifst_last_error());
        exit(EXIT_FAILURE);
    }
}

static void correct(const phifst_model *model, const char *word) {
    phifst_options *options = phifst_options_new();
    check(phifst_options_set_beam(options, 10));

    phifst_results *results;
    double total;
    check(phifst_lookup(model, word, 3, options, &results));
    check(phifst_pathsum(model, word, PHIFST_SEMIRING_LOG, options, &total));
    for (size_t index = 0; index < phifst_results_count(results); index++) {
        double cost = phifst_results_cost(results, index);
        printf("%s\tcost %.2f\tits best path has %.0f%% of the weight\n",
               phifst_results_output(results, index), cost, 100 * exp(total - cost));
    }
    phifst_results_free(results);
    phifst_options_free(options);
}

static void type(const phifst_model *model, const char *word) {
    phifst_matcher *matcher;
    check(phifst_matcher_new(model, NULL, &matcher));
    for (const char *next = word; *next;) {
        // One character of UTF-8: a byte, and the continuation bytes after it.
        char key[5] = {*next++};
        for (size_t length = 1; length < 4 && (*next & 0xc0) == 0x80; length++) {
            key[length] = *next++;
        }
        check(phifst_matcher_push(matcher, key));

        phifst_results *completions;
        check(phifst_matcher_completions(matcher, 1, &completions));
        const char *best = phifst_results_output(completions, 0);
        printf("%.*s\t%s\n", (int)(next - word), word, best ? best : "-");
        phifst_results_free(completions);
    }
    phifst_matcher_free(matcher);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: suggest MODEL WORD\n");
        return 2;
    }
    phifst_model *model;
    check(phifst_model_load(argv[1], &model));
    correct(model, argv[2]);
    type(model, argv[2]);
    phifst_model_free(model);
    return EXIT_SUCCESS;
}
