// A model that is loaded into memory answers after its file has been emptied.
// The argument is a compiled model of small.att, which is destroyed.

#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "phifst.h"

int main(int argc, char **argv) {
    phifst_model *model;
    phifst_results *results;
    assert(argc == 2 && phifst_model_load_in_memory(argv[1], &model) == PHIFST_STATUS_OK);
    FILE *emptied = fopen(argv[1], "w");
    assert(emptied && fclose(emptied) == 0);
    assert(phifst_lookup(model, "ké", 1, NULL, &results) == PHIFST_STATUS_OK);
    assert(strcmp(phifst_results_output(results, 0), "cé") == 0);
    phifst_results_free(results);
    phifst_model_free(model);
}
